/** The few hundred chunks worth scoring closely, and the evidence about them. */
import { fileOf, inScope, type Scope } from "../../store/chunk-id.ts";
import { type ChunkRow, getChunks } from "../../store/chunks.ts";
import { totals } from "../../store/facts.ts";
import { type FileRow, getFiles } from "../../store/files.ts";
import { bm25Scores, chunksDefining, chunksNamedBy, chunksWith } from "../../store/keywords.ts";
import type { Store } from "../../store/store.ts";
import type { Similarities, VectorIndex } from "../../store/vector-index.ts";
import { termsOf } from "../../text/terms.ts";
import type { Query } from "../query/query.ts";
import { isIn, shareOf, type Term, termFrom } from "./postings.ts";
import { preselect } from "./preselect.ts";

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

/** How many matches get a BM25 score, for each one that is kept. */
const SCORED_FOR_EACH_KEPT = 3;

/** A word in a chunk's names weighs more in BM25, about as much as holding one more common word. */
const NAMED_RARITY = 1;

/** The query's terms, and BM25 scores of the best matches and of the `nearest` by meaning. */
function matchKeywords(store: Store, query: Query, { scope, limit }: Retrieval, nearest: number[]) {
  const { chunks } = totals(store);
  const exactForms = query.literals
    .map((literal) => termsOf(literal).join(" "))
    .filter((phrase) => phrase.includes(" "));
  const phrases = [...new Set([...query.terms, ...query.compounds, ...exactForms])];
  const all = phrases.map((phrase) => termFrom(phrase, chunksWith(store, phrase), chunks));
  const occurring = all.filter(({ holders }) => holders.length > 0);
  const present = occurring.map(({ phrase }) => phrase);

  const kept = Math.max(KEYWORD_CANDIDATES, limit * 3);
  const scored = kept * SCORED_FOR_EACH_KEPT;
  const isMany = occurring.reduce((sum, { holders }) => sum + holders.length, 0) > scored;
  const named = isMany ? [{ holders: chunksNamedBy(store, present), rarity: NAMED_RARITY }] : [];
  const definers = (query.name ? chunksDefining(store, query.name) : [])
    .filter((chunk) => inScope(scope, chunk))
    .slice(0, DEFINITION_CANDIDATES);
  const wanted = new Set([...nearest, ...definers]);
  const scores = bm25Scores(store, present, [...preselect([...occurring, ...named], scope, scored), ...wanted]);
  const best = scores.sort((a, b) => b[1] - a[1]).filter(([chunk], rank) => rank < kept || wanted.has(chunk));
  return { terms: all.slice(0, query.terms.length), matched: new Map(best) };
}

function nearestCount(limit: number): number {
  return Math.max(VECTOR_CANDIDATES, limit * 2);
}

/** Lets a vector index on a server fetch what `gather` will ask of it. Call outside `store.read`. */
export async function prefetchVectors(store: Store, query: Query, retrieval: Retrieval): Promise<void> {
  const { scope, limit, byMeaning } = retrieval;
  if (!byMeaning?.index.prefetch) return;
  const { candidates } = store.read(() => gather(store, query, { ...retrieval, byMeaning: undefined }));
  const chunks = candidates.map(({ chunk }) => chunk.id);
  await byMeaning.index.prefetch(byMeaning.vector, scope, nearestCount(limit), chunks);
}

export function gather(store: Store, query: Query, retrieval: Retrieval): Evidence {
  const { scope, limit, byKeyword, byMeaning } = retrieval;
  const nearest: Similarities = byMeaning?.index.nearest(byMeaning.vector, scope, nearestCount(limit)) ?? new Map();
  const { terms, matched } = byKeyword
    ? matchKeywords(store, query, retrieval, [...nearest.keys()])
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
    const coverage = shareOf(terms, (term) => isIn(term, id));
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
