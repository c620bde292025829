import type { Candidate, Evidence } from "./candidates.ts";
import { coverage, type Signals, signalsOf, WEIGHTS } from "./signals.ts";

export interface Ranked extends Candidate {
  /** From 0 to 1. */
  score: number;
  /** What each signal added. */
  reasons: Record<string, number>;
}

export function rank(evidence: Evidence, _keywordWeight: number | "auto"): Ranked[] {
  const signals = signalsOf(evidence);
  const ranked = evidence.candidates
    .map((candidate, index) => {
      const reasons = Object.fromEntries(
        Object.entries(WEIGHTS).map(([name, weight]) => [
          name,
          weight * (signals[index]?.[name as keyof Signals] ?? 0),
        ]),
      );
      return { ...candidate, reasons, score: Object.values(reasons).reduce((sum, value) => sum + value, 0) };
    })
    .sort((a, b) => b.score - a.score);
  const [best] = ranked;
  if (!best) return [];
  const scale = Math.max(coverage(evidence.terms, best.chunk.id), best.cosine ?? 0) / best.score;
  return ranked.map((hit) => ({ ...hit, score: hit.score * scale }));
}
