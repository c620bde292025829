/** From the best chunks to the best commits. */
import type { Retrieval } from "../search/candidates.ts";
import { findHits } from "../search/find.ts";
import type { Hit } from "../search/hit.ts";
import type { Query } from "../search/query.ts";
import { chunksOfFile, textOf } from "../store/chunks.ts";
import type { Store } from "../store/store.ts";
import { spell } from "../store/terms.ts";
import type { Piece } from "./chunks.ts";
import type { Commit } from "./log.ts";
import { pathOf, type StoredCommit } from "./rows.ts";

export interface CommitHit {
  commit: Commit;
  score: number;
  /** The part of its diff that matches best. */
  diff: Piece | undefined;
}

export interface CommitSearch extends Omit<Retrieval, "scope"> {
  commits: StoredCommit[];
  keywordWeight: number | "auto";
  /** Whether a file's diff is one to show. */
  isShown(path: string): boolean;
}

/** Several chunks of one commit often match, so more chunks than commits are asked for. */
const CHUNKS_FOR_EACH_COMMIT = 6;
const LEAST_CHUNKS = 120;

/** A message says what a commit is about, while a large diff mentions much in passing. */
const DIFF_WEIGHT = 0.85;

/** A merge tends to repeat the words of the commit that made the change. */
const MERGE_WEIGHT = 0.8;

/** How much of the way to 1 a commit gains when its message and its diff both match. */
const AGREEMENT_WEIGHT = 0.5;

function scoreOf(commit: Commit, byMessage: number, byDiff: number): number {
  const best = Math.max(byMessage, byDiff * DIFF_WEIGHT);
  return (best + (1 - best) * AGREEMENT_WEIGHT * byMessage * byDiff) * (commit.isMerge ? MERGE_WEIGHT : 1);
}

/** For a commit found by its message: the piece with the most words of the query, or else the first. */
function closestPiece(store: Store, id: number, query: Query, isShown: CommitSearch["isShown"]): Piece | undefined {
  const pieces = chunksOfFile(store, id)
    .filter(({ header_path }) => isShown(header_path ?? ""))
    .map((chunk) => {
      const text = textOf(chunk);
      const terms = ` ${spell(text).terms}`;
      return { text, file: chunk.header_path, worth: query.terms.filter((term) => terms.includes(` ${term} `)).length };
    });
  return pieces.sort((a, b) => b.worth - a.worth)[0];
}

/** Call inside `store.read`. */
export function findCommits(store: Store, query: Query, search: CommitSearch): CommitHit[] {
  const { commits, limit, byKeyword, byMeaning, keywordWeight, isShown } = search;
  const scope = commits.flatMap(({ messageId, diffId }) => (diffId === undefined ? [messageId] : [messageId, diffId]));
  const retrieval = { scope, byKeyword, byMeaning, limit: Math.max(LEAST_CHUNKS, limit * CHUNKS_FOR_EACH_COMMIT) };
  const hits = Map.groupBy(findHits(store, query, retrieval, keywordWeight), ({ file }) => file);
  const hitsOf = ({ hash }: Commit, part: "commit" | "diff"): Hit[] => hits.get(pathOf(hash, part)) ?? [];

  // Of passages that read alike, `findHits` keeps one. Commits that do are each a result.
  const wording = ({ message, files }: Commit) => `${message}\0${files}`;
  const messageScores = new Map(
    commits.flatMap(({ commit }) =>
      hitsOf(commit, "commit")
        .slice(0, 1)
        .map(({ score }) => [wording(commit), score]),
    ),
  );
  const asHash = /^[0-9a-f]{7,64}$/i.test(query.text) ? query.text.toLowerCase() : undefined;

  return commits
    .flatMap(({ commit, diffId }) => {
      const byMessage = messageScores.get(wording(commit));
      const diffHit = hitsOf(commit, "diff").find(({ header_path }) => isShown(header_path ?? ""));
      const isNamed = asHash !== undefined && commit.hash.startsWith(asHash);
      if (byMessage === undefined && !diffHit && !isNamed) return [];
      return { commit, diffId, diffHit, score: isNamed ? 1 : scoreOf(commit, byMessage ?? 0, diffHit?.score ?? 0) };
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, limit)
    .map(({ commit, score, diffId, diffHit }) => {
      if (diffHit) return { commit, score, diff: { text: diffHit.content, file: diffHit.header_path } };
      return { commit, score, diff: diffId === undefined ? undefined : closestPiece(store, diffId, query, isShown) };
    });
}
