/** The few hundred chunks worth scoring closely, and the evidence about them. */
import { fileOf, type Scope } from "../store/chunk-id.ts";
import { type ChunkRow, getChunks } from "../store/chunks.ts";
import { totals } from "../store/facts.ts";
import { type FileRow, getFiles } from "../store/files.ts";
import { bestByKeyword, chunksDefining, chunksWith, chunksWithNear, type Phrase } from "../store/keywords.ts";
import type { Store } from "../store/store.ts";
import type { VectorIndex } from "../store/vector-index.ts";
import type { Query } from "./query.ts";

export interface Candidate {
  chunk: ChunkRow;
  file: FileRow;
  bm25: number;
  /** Undefined while the chunk has no vector. */
  cosine: number | undefined;
}

export interface Occurrences {
  phrase: Phrase;
  /** Ascending ids. */
  chunks: number[];
  /** Inverse document frequency. */
  rarity: number;
}

export interface Evidence {
  query: Query;
  candidates: Candidate[];
  terms: Occurrences[];
  /** For each two terms that follow each other in the query, where they stand close together. */
  pairs: Occurrences[];
  totals: { files: number; chunks: number };
}

export interface Retrieval {
  scope: Scope;
  /** How many hits are wanted. */
  limit: number;
  byKeyword: boolean;
  byMeaning: { index: VectorIndex; vector: Float32Array } | undefined;
}

const KEYWORD_CANDIDATES = 150;
const VECTOR_CANDIDATES = 50;
const DEFINITION_CANDIDATES = 30;
const PAIR_DISTANCE = 2;

export function gather(store: Store, query: Query, { scope, limit, byKeyword, byMeaning }: Retrieval): Evidence {
  const { files, chunks } = totals(store);
  const occurrences = (phrase: Phrase, ids: number[]): Occurrences => ({
    phrase,
    chunks: ids,
    rarity: Math.log(1 + (chunks - ids.length + 0.5) / (ids.length + 0.5)),
  });
  const phrases = byKeyword ? query.terms : [];
  const terms = phrases.map((term) => occurrences(term, chunksWith(store, term)));
  const pairs = phrases
    .slice(1)
    .map((term, index) => occurrences(term, chunksWithNear(store, phrases[index] ?? "", term, PAIR_DISTANCE)));

  const nearest =
    byMeaning?.index.nearest(byMeaning.vector, scope, Math.max(VECTOR_CANDIDATES, limit * 2)) ??
    new Map<number, number>();
  const definers = query.names.flatMap((name) => chunksDefining(store, name).slice(0, DEFINITION_CANDIDATES));
  const matched = byKeyword
    ? bestByKeyword(store, [...phrases, ...query.compounds], scope, Math.max(KEYWORD_CANDIDATES, limit * 3), [
        ...nearest.keys(),
        ...definers,
      ])
    : new Map<number, number>();
  const others = byMeaning?.index.similarities(
    byMeaning.vector,
    [...matched.keys()].filter((id) => !nearest.has(id)),
  );

  const rows = getChunks(store, [...new Set([...matched.keys(), ...nearest.keys()])]);
  const fileById = new Map(
    getFiles(store, [...new Set(rows.map(({ id }) => fileOf(id)))]).map((file) => [file.id, file]),
  );
  const candidates = rows.flatMap((chunk) => {
    const file = fileById.get(fileOf(chunk.id));
    return file
      ? { chunk, file, bm25: matched.get(chunk.id) ?? 0, cosine: nearest.get(chunk.id) ?? others?.get(chunk.id) }
      : [];
  });
  return { query, candidates, terms, pairs, totals: { files, chunks } };
}
