/** From evidence to an order: signals add up, priors multiply, and repeats from one file are damped. */
import type { FileRow } from "../store/files.ts";
import type { Candidate, Evidence } from "./candidates.ts";
import { keywordSignals } from "./keyword-signals.ts";
import { meaningSignals } from "./meaning-signals.ts";
import { priors } from "./priors.ts";
import {
  KEYWORD_WEIGHTS,
  type KeywordSignal,
  MEANING_WEIGHTS,
  type MeaningSignal,
  type Prior,
  type Weights,
} from "./weights.ts";

export type KeywordWeight = number | "auto";

export interface Measured extends Candidate {
  keyword: Record<KeywordSignal, number>;
  meaning: Record<MeaningSignal, number>;
  priors: Prior[];
}

export interface Ranked {
  candidate: Measured;
  /** Comparable only within one search. */
  value: number;
  /** What each signal added and, marked with ×, what each factor multiplied by. */
  explain(): Record<string, number>;
}

/** Keywords count in full once some chunk holds this share of the query. Below it, they are mostly stray matches. */
const CONVINCING_COVERAGE = 0.7;

/** A third and later hit from one file is damped only this much further, so strong ones stay above weak ones elsewhere. */
const LATER_REPEATS = 0.3;

/** A document of this many chunks is damped half as hard as a short one. */
const LONG_DOCUMENT = 10;

function namesOf<Name extends string>(table: Record<Name, number>): Name[] {
  return Object.keys(table).filter((name): name is Name => name in table);
}

const KEYWORD_SIGNALS = namesOf(KEYWORD_WEIGHTS);
const MEANING_SIGNALS = namesOf(MEANING_WEIGHTS);

/** In order of place, so that ties fall the same way in any index of the same files. */
export function measure(evidence: Evidence): Measured[] {
  const [keyword, meaning, priorsOf] = [
    keywordSignals(evidence),
    meaningSignals(evidence.candidates),
    priors(evidence),
  ];
  return evidence.candidates
    .map((candidate) => ({
      ...candidate,
      keyword: keyword(candidate),
      meaning: meaning(candidate),
      priors: priorsOf(candidate),
    }))
    .sort((a, b) => (a.file === b.file ? a.chunk.id - b.chunk.id : a.file.path < b.file.path ? -1 : 1));
}

/** How much each kind of evidence counts. */
function balance(candidates: Measured[], keywordWeight: KeywordWeight): { keyword: number; meaning: number } {
  if (candidates.every(({ cosine }) => cosine === undefined)) return { keyword: 1, meaning: 0 };
  if (keywordWeight !== "auto") return { keyword: 2 * keywordWeight, meaning: 2 * (1 - keywordWeight) };
  const best = Math.max(...candidates.map(({ coverage }) => coverage));
  return { keyword: Math.min(1, Math.max(0.2, best / CONVINCING_COVERAGE)), meaning: 1 };
}

function repeatFactor({ type, chunks }: FileRow, weights: Weights): number {
  return weights.same_file ** (type === "code" ? 1 : 1 / (1 + chunks / LONG_DOCUMENT));
}

/** The candidates, best first. Each is worked out when it is asked for, since it depends on those before it. */
export function* order(candidates: Measured[], weights: Weights, keywordWeight: KeywordWeight): Generator<Ranked> {
  const scale = balance(candidates, keywordWeight);
  const worth = candidates.map(({ keyword, meaning, priors }) => {
    let sum = 0;
    for (const signal of KEYWORD_SIGNALS) sum += keyword[signal] * weights[signal] * scale.keyword;
    for (const signal of MEANING_SIGNALS) sum += meaning[signal] * weights[signal] * scale.meaning;
    for (const prior of priors) sum *= weights[prior];
    return sum;
  });
  const damping = new Map<FileRow, number>();

  for (;;) {
    const value = Math.max(...worth);
    const at = worth.indexOf(value);
    const candidate = candidates[at];
    if (!candidate || value < 0) return;
    const { file, keyword, meaning } = candidate;
    const damped = damping.get(file) ?? 1;
    const explain = () =>
      Object.fromEntries([
        ...KEYWORD_SIGNALS.map((signal) => [signal, keyword[signal] * weights[signal] * scale.keyword]).filter(
          ([, added]) => added,
        ),
        ...MEANING_SIGNALS.map((signal) => [signal, meaning[signal] * weights[signal] * scale.meaning]).filter(
          ([, added]) => added,
        ),
        ...candidate.priors.map((prior) => [`× ${prior}`, weights[prior]]),
        ...(damped < 1 ? [["× same_file", damped]] : []),
      ]);
    yield { candidate, value, explain };

    worth[at] = -1;
    const factor = repeatFactor(file, weights) ** (damped < 1 ? LATER_REPEATS : 1);
    damping.set(file, damped * factor);
    candidates.forEach((other, index) => {
      if (other.file === file) worth[index] = (worth[index] ?? 0) * factor;
    });
  }
}
