/** From the best chunks to the best commits. */
import { roleOf } from "../files/role.ts";
import type { Retrieval } from "../search/candidates/candidates.ts";
import type { Query } from "../search/query/query.ts";
import { WEIGHTS } from "../search/rank/weights.ts";
import { findHits } from "../search/search.ts";
import { chunksOfFile, textOf } from "../store/chunks.ts";
import type { Store } from "../store/store.ts";
import { tokenize } from "../text/terms.ts";
import type { Commit } from "./log.ts";
import { pathOf, type StoredCommit } from "./rows.ts";

interface Excerpt {
  file: string;
  text: string;
  score: number;
}

export interface CommitHit {
  commit: Commit;
  score: number;
  /** The part of its diff that matches best. */
  diff: Excerpt | undefined;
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

/** The pieces of one diff compete to be shown, so they are damped only enough that a large diff leaves room for others. */
const CHUNK_WEIGHTS = { ...WEIGHTS, same_file: 0.95 };

/** A message says what a commit is about, while a large diff mentions much in passing. */
const DIFF_WEIGHT = 0.85;

/** Tests and changelogs follow a change; the source is the change. */
const SIDE_FILE_WEIGHT = 0.8;

/** For words that only stand near the changed lines. */
const CONTEXT_WEIGHT = 0.6;

/** A merge tends to repeat the words of the commit that made the change. */
const MERGE_WEIGHT = 0.8;

/** How much of the way to 1 a commit gains when its message and its diff both match. */
const AGREEMENT_WEIGHT = 0.5;

function scoreOf(commit: Commit, byMessage: number, byDiff: number): number {
  const best = Math.max(byMessage, byDiff * DIFF_WEIGHT);
  return (best + (1 - best) * AGREEMENT_WEIGHT * byMessage * byDiff) * (commit.isMerge ? MERGE_WEIGHT : 1);
}

function countTerms(query: Query, text: string): number {
  const terms = ` ${tokenize(text).terms} `;
  return query.terms.filter((term) => terms.includes(` ${term} `)).length;
}

function weighed(query: Query, { file, text, score }: Excerpt): Excerpt {
  const changed = text.split("\n").filter((line) => /^[-+]/.test(line));
  const all = countTerms(query, `${file} ${text}`);
  const inContext = all && 1 - countTerms(query, `${file} ${changed.join("\n")}`) / all;
  const weight = (1 - inContext * (1 - CONTEXT_WEIGHT)) * (roleOf(file) === "main" ? 1 : SIDE_FILE_WEIGHT);
  return { file, text, score: score * weight };
}

/** For a commit found by its message alone: every piece of its diff, scored by the query's words in it. */
function allExcerpts(store: Store, id: number, query: Query): Excerpt[] {
  return chunksOfFile(store, id).map((chunk) => {
    const [file, text] = [chunk.header_path ?? "", textOf(chunk)];
    return { file, text, score: countTerms(query, `${file} ${text}`) };
  });
}

/** Call inside `store.read`. */
export function findCommits(store: Store, query: Query, search: CommitSearch): CommitHit[] {
  const { commits, limit, byKeyword, byMeaning, keywordWeight, isShown } = search;
  const scope = new Set(
    commits.flatMap(({ messageId, diffId }) => (diffId === undefined ? [messageId] : [messageId, diffId])),
  );
  const retrieval = { scope, byKeyword, byMeaning, limit: Math.max(LEAST_CHUNKS, limit * CHUNKS_FOR_EACH_COMMIT) };
  const hits = Map.groupBy(findHits(store, query, retrieval, keywordWeight, CHUNK_WEIGHTS), ({ file }) => file);
  const best = (excerpts: Excerpt[]): Excerpt | undefined =>
    excerpts
      .filter(({ file }) => isShown(file))
      .map((excerpt) => weighed(query, excerpt))
      .sort((a, b) => b.score - a.score)[0];

  // Of passages that read alike, `findHits` keeps one. Commits that do are each a result.
  const wording = ({ message, files }: Commit) => `${message}\0${files}`;
  const messageScores = new Map<string, number>();
  for (const { commit } of commits) {
    const hit = hits.get(pathOf(commit.hash, "commit"))?.[0];
    if (hit) messageScores.set(wording(commit), hit.score);
  }

  return commits
    .flatMap(({ commit, diffId }) => {
      const byMessage = messageScores.get(wording(commit));
      const diffHits = hits.get(pathOf(commit.hash, "diff")) ?? [];
      const diff = best(diffHits.map((hit) => ({ file: hit.header_path ?? "", text: hit.content, score: hit.score })));
      if (byMessage === undefined && !diff) return [];
      return { commit, diffId, diff, score: scoreOf(commit, byMessage ?? 0, diff?.score ?? 0) };
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, limit)
    .map(({ commit, score, diffId, diff }) => ({
      commit,
      score,
      diff: diff ?? (diffId === undefined ? undefined : best(allExcerpts(store, diffId, query))),
    }));
}
