/** Where a list of hits should end, going by their scores. */
import { WEAK_SCORE } from "../rank/confidence.ts";
import type { Hit } from "./hit.ts";

const LOWERING_STEP = 0.1;

/** The hits that reach the minimum. If none does, it is lowered in steps, but not to where hits are weak. */
export function atLeast(
  hits: Hit[],
  minimum: number,
): { hits: Hit[]; threshold_used: number; threshold_lowered: boolean } {
  const best = hits[0]?.score ?? 0;
  let threshold = minimum;
  while (threshold > Math.max(best, WEAK_SCORE))
    threshold = Math.max(WEAK_SCORE, Number((threshold - LOWERING_STEP).toFixed(3)));
  return {
    hits: hits.filter(({ score }) => score >= threshold),
    threshold_used: threshold,
    threshold_lowered: threshold < minimum,
  };
}

/** A gap is large when it is this many times the typical one, and not tiny in itself. */
const LARGE_GAP = { timesMedian: 2, least: 0.04 };

/** The hits before the first (`similar`) or second (`related`) large gap. */
export function leadingGroup(hits: Hit[], group: "similar" | "related"): Hit[] {
  const gaps = hits.slice(1).map(({ score }, index) => (hits[index]?.score ?? score) - score);
  const median = gaps.length < 3 ? 0 : (gaps.toSorted((a, b) => a - b)[(gaps.length - 1) >> 1] ?? 0);
  const large = Math.max(LARGE_GAP.least, median * LARGE_GAP.timesMedian);
  const ends = gaps.flatMap((gap, index) => (gap >= large ? index + 1 : []));
  return hits.slice(0, ends[group === "similar" ? 0 : 1]);
}
