/** The few hundred chunks worth scoring closely, and the evidence about them. */
import { fileOf, type Scope } from "../store/chunk-id.ts";
import { type ChunkRow, getChunks } from "../store/chunks.ts";
import { totals } from "../store/facts.ts";
import { type FileRow, getFiles } from "../store/files.ts";
import { bestByKeyword, chunksDefining, chunksWith } from "../store/keywords.ts";
import type { Store } from "../store/store.ts";
import { termsOf } from "../store/terms.ts";
import type { Similarities, VectorIndex } from "../store/vector-index.ts";
import type { Query } from "./query.ts";
import { shareOf, type Term, termFrom } from "./terms.ts";

export interface Candidate {
  chunk: ChunkRow;
  file: FileRow;
  /** Against the best candidate's. */
  bm25: number;
  /** The share of the query's terms that it holds. */
  coverage: number;
  /** Undefined while the chunk has no vector. */
  cosine: number | undefined;
}

export interface Evidence {
  query: Query;
  /** Empty in a search by meaning alone. */
  terms: Term[];
  candidates: Candidate[];
}

export interface Retrieval {
  scope: Scope;
  /** How many hits are wanted. */
  limit: number;
  byKeyword: boolean;
  byMeaning: { index: VectorIndex; vector: Float32Array } | undefined;
}

/** Enough that tests and translated docs cannot crowd out the code that they repeat. */
const KEYWORD_CANDIDATES = 400;
const VECTOR_CANDIDATES = 50;
const DEFINITION_CANDIDATES = 50;

export function gather(store: Store, query: Query, { scope, limit, byKeyword, byMeaning }: Retrieval): Evidence {
  const { chunks } = totals(store);
  const terms = byKeyword ? query.terms.map((phrase) => termFrom(phrase, chunksWith(store, phrase), chunks)) : [];

  const nearest: Similarities =
    byMeaning?.index.nearest(byMeaning.vector, scope, Math.max(VECTOR_CANDIDATES, limit * 2)) ?? new Map();
  const definers = query.name ? chunksDefining(store, query.name).slice(0, DEFINITION_CANDIDATES) : [];
  const exactForms = query.literals
    .map((literal) => termsOf(literal).join(" "))
    .filter((phrase) => phrase.includes(" "));
  const phrases = byKeyword ? [...new Set([...query.terms, ...query.compounds, ...exactForms])] : [];
  const matched = bestByKeyword(store, phrases, scope, Math.max(KEYWORD_CANDIDATES, limit * 3), [
    ...nearest.keys(),
    ...definers,
  ]);
  const others = byMeaning?.index.similarities(
    byMeaning.vector,
    [...matched.keys()].filter((id) => !nearest.has(id)),
  );

  const rows = getChunks(store, [...new Set([...matched.keys(), ...nearest.keys()])]);
  const files = new Map(getFiles(store, [...new Set(rows.map(({ id }) => fileOf(id)))]).map((file) => [file.id, file]));
  const best = Math.max(...matched.values());
  const candidates = rows.flatMap((chunk): Candidate | [] => {
    const { id } = chunk;
    const file = files.get(fileOf(id));
    if (!file) return [];
    const coverage = shareOf(terms, (term) => term.isIn(id));
    return {
      chunk,
      file,
      bm25: (matched.get(id) ?? 0) / best || 0,
      coverage,
      cosine: nearest.get(id) ?? others?.get(id),
    };
  });
  return { query, terms, candidates };
}
