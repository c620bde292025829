/**
 * A search of one index, in five stages, each a folder:
 *
 * 1. `query/` reads the text as terms and intents, and the filters as a scope.
 * 2. `candidates/` picks a few hundred chunks, by keyword and by meaning.
 * 3. `signals/` measures each of them.
 * 4. `rank/` weighs the signals into an order and a score.
 * 5. `reply/` makes hits of the best, and fits them to the budget.
 */
import type { Store } from "../store/store.ts";
import { gather, type Retrieval } from "./candidates/candidates.ts";
import type { Query } from "./query/query.ts";
import { confidence } from "./rank/confidence.ts";
import { type KeywordWeight, type Measured, measure, order, type Ranked } from "./rank/rank.ts";
import { WEIGHTS } from "./rank/weights.ts";
import { type Hit, toHit } from "./reply/hit.ts";

/** Priors can put a weaker match first, so this many hits are asked whether the search found anything. */
const HITS_FOR_CONFIDENCE = 3;

/** The first passages that differ from each other, scored from 0 to 1. */
export function distinctHits(ranking: Iterable<Ranked>, query: Query, limit: number): Hit[] {
  const found = new Map<string, { hit: Omit<Hit, "score">; ranked: Ranked }>();
  for (const ranked of ranking) {
    const hit = toHit(ranked, query);
    if (hit.content && !found.has(hit.content)) found.set(hit.content, { hit, ranked });
    if (found.size === Math.max(limit, HITS_FOR_CONFIDENCE)) break;
  }
  const all = [...found.values()];
  const top = Math.max(...all.slice(0, HITS_FOR_CONFIDENCE).map(({ ranked }) => confidence(ranked.candidate)));
  const best = all[0]?.ranked.value || 1;
  return all.slice(0, limit).map(({ hit, ranked }) => ({ score: (top * ranked.value) / best, ...hit }));
}

function byCosine(candidates: Measured[]): Ranked[] {
  return candidates
    .toSorted((a, b) => (b.cosine ?? 0) - (a.cosine ?? 0))
    .map((candidate) => ({
      candidate,
      value: Math.max(0, candidate.cosine ?? 0),
      explain: () => ({ meaning: candidate.cosine ?? 0 }),
    }));
}

/** The best passages of one index, best first. Call inside `store.read`. */
export function findHits(
  store: Store,
  query: Query,
  retrieval: Retrieval,
  keywordWeight: KeywordWeight,
  weights = WEIGHTS,
): Hit[] {
  const candidates = measure(gather(store, query, retrieval));
  return distinctHits(
    retrieval.byKeyword ? order(candidates, weights, keywordWeight) : byCosine(candidates),
    query,
    retrieval.limit,
  );
}
