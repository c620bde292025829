/** From evidence to an order: signals add up, priors multiply, and repeats from one file are damped. */

import type { FileRow } from "../../store/files.ts";
import type { Candidate, Evidence } from "../candidates/candidates.ts";
import { keywordSignals } from "../signals/keyword.ts";
import { meaningSignals } from "../signals/meaning.ts";
import { priors } from "../signals/priors.ts";
import type { Ranked } from "./ranked.ts";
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

export type RankedCandidate = Ranked & { candidate: Measured };

/** Keywords count in full once some chunk holds this share of the query. Below it, they are mostly stray matches. */
const CONVINCING_COVERAGE = 0.7;

/** A file's name that holds this share of the query says something. */
const TELLING_FILE_NAME = 0.15;

/** The share of the `symbol` signal that `meaning` repeats. */
const SYMBOL_IN_VECTOR = 0.4;

/** A third and later hit from one file is damped only this much further, so strong ones stay above weak ones elsewhere. */
const LATER_REPEATS = 0.3;

/** A document of this many chunks is damped half as hard as a short one. */
const LONG_DOCUMENT = 10;

export function namesOf<Name extends string>(table: Record<Name, number>): Name[] {
  return Object.keys(table).filter((name): name is Name => name in table);
}

export function weightedSum<Name extends string>(signals: Record<Name, number>, weights: Record<Name, number>): number {
  let total = 0;
  for (const name in weights) total += signals[name] * weights[name];
  return total;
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
interface Balance {
  keyword: number;
  meaning: number;
}

/** From 0 to 1. In code, keywords owe much of their worth to the names of files. Where no name matches, they are weaker. */
function namelessness(candidates: Measured[]): number {
  const code = candidates.filter(({ file }) => file.type === "code");
  if (code.length * 2 <= candidates.length) return 0;
  return Math.max(0, 1 - Math.max(...code.map(({ keyword }) => keyword.file_name)) / TELLING_FILE_NAME);
}

function balance(candidates: Measured[], keywordWeight: KeywordWeight): Balance {
  if (candidates.every(({ cosine }) => cosine === undefined)) return { keyword: 1, meaning: 0 };
  if (keywordWeight !== "auto") return { keyword: 2 * keywordWeight, meaning: 2 * (1 - keywordWeight) };
  const best = Math.max(...candidates.map(({ coverage }) => coverage));
  return { keyword: Math.min(1, Math.max(0.2, best / CONVINCING_COVERAGE)), meaning: 1 + namelessness(candidates) };
}

/** A chunk's vector is made from its symbol's words too, so beside vectors those count for less a second time. */
function besideVectors(weights: Weights, candidates: Measured[], scale: Balance): Weights {
  const embedded = candidates.filter(({ cosine }) => cosine !== undefined).length / (candidates.length || 1);
  return { ...weights, symbol: weights.symbol * (1 - SYMBOL_IN_VECTOR * embedded * Math.min(1, scale.meaning)) };
}

function repeatFactor({ type, chunks }: FileRow, weights: Weights): number {
  return weights.same_file ** (type === "code" ? 1 : 1 / (1 + chunks / LONG_DOCUMENT));
}

function parts({ keyword, meaning }: Measured, weights: Weights, scale: Balance): [string, number][] {
  return [
    ...KEYWORD_SIGNALS.map((signal): [string, number] => [signal, keyword[signal] * weights[signal] * scale.keyword]),
    ...MEANING_SIGNALS.map((signal): [string, number] => [signal, meaning[signal] * weights[signal] * scale.meaning]),
  ];
}

/** The sum of `parts` times the priors, without the lists, since this runs for every candidate. */
function worthOf({ keyword, meaning, priors }: Measured, weights: Weights, scale: Balance): number {
  let sum = 0;
  for (const signal of KEYWORD_SIGNALS) sum += keyword[signal] * weights[signal] * scale.keyword;
  for (const signal of MEANING_SIGNALS) sum += meaning[signal] * weights[signal] * scale.meaning;
  return priors.reduce((product, prior) => product * weights[prior], sum);
}

/** The candidates, best first. Each is worked out when it is asked for, since it depends on those before it. */
export function* order(
  candidates: Measured[],
  given: Weights,
  keywordWeight: KeywordWeight,
): Generator<RankedCandidate> {
  const scale = balance(candidates, keywordWeight);
  const weights = besideVectors(given, candidates, scale);
  const waiting = candidates.map((candidate) => ({
    candidate,
    worth: worthOf(candidate, weights, scale),
    same_file: 1,
    more_docs: 1,
  }));
  const docsCompete = candidates.some(({ file, priors }) => file.type === "code" && priors.length === 0);
  const current = ({ worth, same_file, more_docs }: (typeof waiting)[number]) => worth * same_file * more_docs;

  while (waiting.length > 0) {
    const best = waiting.reduce((most, entry) => (current(entry) > current(most) ? entry : most));
    waiting.splice(waiting.indexOf(best), 1);
    const { candidate, same_file, more_docs } = best;
    const factors = [
      ...candidate.priors.map((prior) => [prior, weights[prior]] as const),
      ...Object.entries({ same_file, more_docs }),
    ];
    const explain = () =>
      Object.fromEntries([
        ...parts(candidate, weights, scale).filter(([, added]) => added > 0),
        ...factors.filter(([, factor]) => factor !== 1).map(([name, factor]) => [`× ${name}`, factor]),
      ]);
    yield { candidate, file: candidate.file, chunk: candidate.chunk, value: current(best), explain };

    const repeat = repeatFactor(candidate.file, weights) ** (same_file < 1 ? LATER_REPEATS : 1);
    const isDocs = docsCompete && candidate.priors.includes("docs");
    for (const entry of waiting) {
      if (entry.candidate.file === candidate.file) entry.same_file *= repeat;
      if (isDocs && entry.candidate.priors.includes("docs")) entry.more_docs = weights.more_docs;
    }
  }
}
