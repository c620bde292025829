/**
 * A search of one index, in five stages, each a folder:
 *
 * 1. `query/` reads the text as terms and intents, and the filters as a scope.
 * 2. `candidates/` picks a few hundred chunks, by keyword and by meaning.
 * 3. `signals/` measures each of them.
 * 4. `rank/` weighs the signals into an order and a score.
 * 5. `reply/` makes hits of the best, and fits them to the budget.
 *
 * A *question* is a line of words or a name. A *report* is anything pasted: an issue, a trace or a log. It has a file
 * of its own, `report.ts`, in each of the first four stages. `exact/` and `like.ts` stand in for those four.
 */
import { countLineBreaks } from "../chunk/locate.ts";
import { catalogOf } from "../store/catalog.ts";
import { textOf } from "../store/chunks.ts";
import type { Store } from "../store/store.ts";
import { type Evidence, gather, type Retrieval } from "./candidates/candidates.ts";
import { placeFrames } from "./candidates/places.ts";
import { gatherForReport } from "./candidates/report.ts";
import { readTrace } from "./query/frames.ts";
import type { Query } from "./query/query.ts";
import { looksLikeReport, type Report, readReport } from "./query/report.ts";
import { closenessOf, confidenceOf, confidenceSignals } from "./rank/confidence.ts";
import { withPhrases } from "./rank/phrases.ts";
import { type KeywordWeight, type Measured, measure, order, type RankedCandidate } from "./rank/rank.ts";
import type { Ranked, Ranking } from "./rank/ranked.ts";
import { orderForReport } from "./rank/report.ts";
import { WEIGHTS } from "./rank/weights.ts";
import type { Hit } from "./reply/hit.ts";
import { hitsOf } from "./reply/hits.ts";
import { askedDefinition } from "./signals/keyword.ts";
import { measureReport } from "./signals/report.ts";

/** Priors can put a weaker match first, so this many chunks are asked whether the search found anything. */
export const FIRST_FEW = 3;

function* byCosine(candidates: Measured[]): Generator<RankedCandidate> {
  for (const candidate of candidates.toSorted((a, b) => (b.cosine ?? 0) - (a.cosine ?? 0))) {
    const { file, chunk, cosine = 0 } = candidate;
    yield { candidate, file, chunk, value: Math.max(0, cosine), explain: () => ({ meaning: cosine }) };
  }
}

/** An order of a question's candidates, with how sure it is. */
export function rankingOf(ordered: Generator<RankedCandidate>, evidence: Evidence): Ranking {
  const best = Array.from({ length: FIRST_FEW }).flatMap(() => ordered.next().value ?? []);
  function* all(): Generator<Ranked> {
    for (const part of [best, ordered])
      for (const ranked of part) {
        const { message, chunk } = ranked.candidate;
        const line = message && chunk.line + countLineBreaks(textOf(chunk).slice(0, message.offset));
        yield { ...ranked, symbol: askedDefinition(ranked.candidate, evidence.query), line };
      }
  }
  return { order: all(), ...confidenceOf(confidenceSignals(best, evidence)) };
}

/** Call inside `store.read`, as for all below. */
export function rankQuestion(
  store: Store,
  query: Query,
  retrieval: Retrieval,
  keywordWeight: KeywordWeight,
  weights = WEIGHTS,
): Ranking {
  const { evidence, warning } = withPhrases(gather(store, query, retrieval));
  const candidates = measure(evidence);
  if (retrieval.byKeyword) return { ...rankingOf(order(candidates, weights, keywordWeight), evidence), warning };
  const confidence = closenessOf(Math.max(0, ...candidates.map(({ cosine = 0 }) => cosine)));
  return { ...rankingOf(byCosine(candidates), evidence), confidence, warning };
}

/** Undefined for a question. One line is a report if it is a frame of the project's. */
export function asReport(store: Store, text: string): Report | undefined {
  if (looksLikeReport(text)) return readReport(text);
  const { frames } = readTrace([text]);
  return frames.length > 0 && placeFrames(store, catalogOf(store), frames, undefined).length > 0
    ? readReport(text)
    : undefined;
}

export function rankReport(store: Store, report: Report, retrieval: Retrieval): Ranking {
  const evidence = gatherForReport(store, report, retrieval);
  return orderForReport(evidence, measureReport(evidence));
}

/** The best passages for a question, best first, however weak. */
export function findHits(...search: Parameters<typeof rankQuestion>): Hit[] {
  const [store, , { limit }] = search;
  return hitsOf(store, rankQuestion(...search), limit);
}
