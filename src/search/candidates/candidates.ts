/** The few hundred chunks worth scoring closely, and the evidence about them. */

import { type Catalog, catalogOf } from "../../store/catalog.ts";
import { fileOf, inScope, type Scope } from "../../store/chunk-id.ts";
import { type ChunkRow, definitionTerm, getChunks, textOf } from "../../store/chunks.ts";
import { type FileRow, getFiles } from "../../store/files.ts";
import type { Store } from "../../store/store.ts";
import type { Similarities, VectorIndex } from "../../store/vector-index.ts";
import { termsOf } from "../../text/terms.ts";
import type { Query } from "../query/query.ts";
import { type Message, messageMatcher } from "../signals/message.ts";
import { addChunkScores, bestChunks } from "./bm25.ts";
import { isIn, shareOf, type Term, termFrom, termsFrom } from "./terms.ts";

export interface Candidate {
  chunk: ChunkRow;
  file: FileRow;
  /** Against the best candidate's. */
  bm25: number;
  /** The share of the query's terms that it holds. */
  coverage: number;
  /** Undefined while the chunk has no vector. */
  cosine: number | undefined;
  /** The string in it that accounts for much of the query. */
  message?: Message;
}

export interface Evidence {
  query: Query;
  /** Empty in a search by meaning alone. */
  terms: Term[];
  candidates: Candidate[];
  /** How many the index has. */
  chunks: number;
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
const MATCHES_FOR_EACH_KEPT = 3;
const VECTOR_CANDIDATES = 50;
const DEFINITION_CANDIDATES = 50;
const QUOTED_WEIGHT = 2;
const MESSAGE = { candidates: 25, leastWords: 3, leastShare: 0.3 };

/** Only the best matches are unpacked to look for it. */
function markMessages(candidates: Candidate[], { text }: Query): void {
  if (text.split(" ").length < MESSAGE.leastWords) return;
  const find = messageMatcher(text, MESSAGE.leastWords);
  const code = candidates
    .filter(({ file, bm25 }) => file.type === "code" && bm25 > 0.4)
    .sort((a, b) => b.bm25 - a.bm25);
  for (const candidate of code.slice(0, MESSAGE.candidates)) {
    const message = find(textOf(candidate.chunk));
    if (message && message.length >= text.length * MESSAGE.leastShare) candidate.message = message;
  }
}

/** The query's terms, and BM25 scores of the best matches and of the `nearest` by meaning. */
function matchKeywords(catalog: Catalog, query: Query, { scope, limit }: Retrieval, nearest: number[]) {
  const exactForms = query.literals
    .map((literal) => termsOf(literal).join(" "))
    .filter((phrase) => phrase.includes(" "));
  const phrases = [...new Set([...query.terms, ...query.compounds, ...exactForms])];
  const kept = Math.max(KEYWORD_CANDIDATES, limit * 3);
  const shareInScope = scope ? scope.size / catalog.fileIds.length : 1;
  const all = termsFrom(catalog, phrases, (kept * MATCHES_FOR_EACH_KEPT) / shareInScope ** 2);
  const scores = catalog.blankScores();
  for (const term of all) addChunkScores(catalog, term, 1, scores);
  // Chunks with a quoted phrase's words in order come first, however many others match the rest of the query.
  for (const phrase of query.phrases.map((quoted) => termsOf(quoted).join(" ")).filter(Boolean))
    addChunkScores(catalog, termFrom(catalog, phrase), QUOTED_WEIGHT, scores);
  const best = bestChunks(catalog, scores, catalog.maskOf(scope), kept);
  const definers = Array.from(query.name ? catalog.postings(definitionTerm(query.name)).chunks : [])
    .filter((chunk) => inScope(scope, catalog.idOf(chunk)))
    .slice(0, DEFINITION_CANDIDATES);
  const chunks = [...best, ...definers, ...nearest.map((id) => catalog.numberOf(id))];
  const matched = new Map(chunks.flatMap((chunk) => (scores[chunk] ? [[catalog.idOf(chunk), scores[chunk]]] : [])));
  return { terms: all.slice(0, query.terms.length), matched };
}

function nearestCount(limit: number): number {
  return Math.max(VECTOR_CANDIDATES, limit * 2);
}

/** Lets a vector index on a server fetch what `rank` will ask of it, learnt by a rehearsal. Call outside `store.read`. */
export async function prefetchVectors(
  store: Store,
  retrieval: Retrieval,
  rank: (retrieval: Retrieval) => unknown,
): Promise<void> {
  const { scope, limit, byMeaning } = retrieval;
  if (!byMeaning?.index.prefetch) return;
  const asked = { nearest: nearestCount(limit), chunks: new Set<number>() };
  const index: VectorIndex = {
    nearest(_query, _scope, count) {
      asked.nearest = Math.max(asked.nearest, count);
      return new Map();
    },
    similarities(_query, chunks) {
      for (const chunk of chunks) asked.chunks.add(chunk);
      return new Map();
    },
  };
  store.read(() => rank({ ...retrieval, byMeaning: { ...byMeaning, index } }));
  await byMeaning.index.prefetch(byMeaning.vector, scope, asked.nearest, [...asked.chunks]);
}

export function gather(store: Store, query: Query, retrieval: Retrieval): Evidence {
  const { scope, limit, byKeyword, byMeaning } = retrieval;
  const nearest: Similarities = byMeaning?.index.nearest(byMeaning.vector, scope, nearestCount(limit)) ?? new Map();
  const catalog = catalogOf(store);
  const { terms, matched } = byKeyword
    ? matchKeywords(catalog, query, retrieval, [...nearest.keys()])
    : { terms: [], matched: new Map<number, number>() };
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
    const number = catalog.numberOf(id);
    const coverage = shareOf(terms, (term) => isIn(term, number));
    return {
      chunk,
      file,
      bm25: (matched.get(id) ?? 0) / best || 0,
      coverage,
      cosine: nearest.get(id) ?? others?.get(id),
    };
  });
  markMessages(candidates, query);
  return { query, terms, candidates, chunks: catalog.size };
}
