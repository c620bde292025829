/** How likely it is that a search found its answer at all. It is what makes scores comparable between queries. */

import type { Candidate } from "../candidates/candidates.ts";
import type { RankedCandidate } from "./rank.ts";

/** Below this, a best hit is more likely chance than an answer. */
export const WEAK_SCORE = 0.3;

/** With the default model, unrelated texts score under the first cosine, and texts that say the same thing over the second. */
const COSINE = { unrelated: 0.15, same: 0.65 };

/** Neither kind of evidence makes an answer certain by itself. */
const MOST_FROM_ONE = 0.9;

/** One stray word of a long question should count for little. */
const COVERAGE_POWER = 1.3;

export function confidence(leaders: RankedCandidate[]): number {
  return Math.max(0, ...leaders.map(({ candidate }) => strength(candidate)));
}

export function isAnswerable(leaders: RankedCandidate[]): boolean {
  return confidence(leaders) > 0.1;
}

function strength({ coverage, cosine = 0 }: Candidate): number {
  const byMeaning = Math.min(1, Math.max(0, (cosine - COSINE.unrelated) / (COSINE.same - COSINE.unrelated)));
  return 1 - (1 - MOST_FROM_ONE * coverage ** COVERAGE_POWER) * (1 - MOST_FROM_ONE * byMeaning);
}
