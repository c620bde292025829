/**
 * How likely it is that a question's first hit is right, which makes scores comparable between queries. It is the
 * chance that the project has an answer, times the chance that this hit is it. `bench/fit` fits both.
 */
import type { Evidence } from "../candidates/candidates.ts";
import { occurs, shareOf } from "../candidates/terms.ts";
import { type RankedCandidate, weightedSum } from "./rank.ts";

/** Below this, a best hit is more likely chance than an answer. */
export const WEAK_SCORE = 0.3;
/** Below this chance of an answer, a search returns nothing. */
const UNANSWERABLE = 0.03;

/** Log odds that the project has an answer. */
export const ANSWER_WEIGHTS = {
  base: -6.2,
  /** The most of the query that one of the first hits holds, rare words counting for more. */
  coverage: 4.81,
  /** The share of the query that the project has at all. */
  known: 1.48,
  /** Some words of a long question are always missing. */
  length: 5.13,
  /** The first hit defines the name, or made the message, that is the query. */
  origin: 3.2,
  /** One of the first hits has a vector, so that a low `closeness` says something. */
  has_meaning: -3.35,
  /** The highest cosine among them. */
  closeness: 5.69,
};

/** Log odds that the first hit is that answer. */
export const FIRST_WEIGHTS = {
  base: -0.73,
  /** How far it is ahead of the next hit. */
  lead: 3.45,
  /** How much of the query it holds. */
  coverage: 1.02,
  /** It is prose, whose order is less sure than that of code. */
  prose: -1.05,
};

export type ConfidenceSignals = {
  answer: Record<keyof typeof ANSWER_WEIGHTS, number>;
  first: Record<keyof typeof FIRST_WEIGHTS, number>;
  /** The chance of an answer by meaning alone. The sets have few questions that share no word with their answer. */
  paraphrase: number;
  isDoubtful: boolean;
  /** A project with a full vocabulary lacks most of the query's words. */
  isForeign: boolean;
  /** The first hit's file goes by a word of the query, so the project has that subject. */
  namesFile: boolean;
};

/** Cosines count only within the default model's range, from unrelated texts to those that say the same. */
const COSINE = { unrelated: 0.15, same: 0.7 };
/** Two good hits that tie are no sign of a weak search. */
const LEAST_FIRST = 0.55;
const FOREIGN = { leastChunks: 500, mostKnown: 0.35 };
const LONG_QUESTION = 16;
const DOUBTFUL = ["stub", "inexact"];
/** The sets have too few first hits that are a stub or lack an exact form for this to be fitted. */
const DOUBT = 0.5;
/** A chunk with every word of a short query is an answer, even if the query was meant for another project. */
const ALL_WORDS = 0.85;

/** `best` are the first few candidates, in order. */
export function confidenceSignals(best: RankedCandidate[], { terms, chunks }: Evidence): ConfidenceSignals | undefined {
  const [first, rival] = best;
  if (!first) return undefined;
  const { keyword, coverage, priors } = first.candidate;
  const cosines = best.flatMap(({ candidate }) => candidate.cosine ?? []);
  const closeness = closenessOf(Math.max(0, ...cosines));
  const origin = Number(keyword.definition > 0 || keyword.message > 0);
  const known = origin || shareOf(terms, occurs);
  return {
    answer: {
      base: 1,
      coverage: Math.max(origin, ...best.map(({ candidate }) => candidate.coverage)),
      known,
      length: Math.min(1, Math.log(terms.length || 1) / Math.log(LONG_QUESTION)),
      origin,
      has_meaning: Number(cosines.length > 0),
      closeness,
    },
    first: {
      base: 1,
      lead: Math.sqrt(1 - Math.min(1, (rival?.value ?? 0) / (first.value || 1))),
      coverage,
      prose: Number(first.file.type !== "code"),
    },
    paraphrase: Math.max(0, closeness - chanceCloseness(chunks)),
    isForeign: chunks >= FOREIGN.leastChunks && known < FOREIGN.mostKnown,
    namesFile: keyword.whole_file_name === 1,
    isDoubtful: priors.some((prior) => DOUBTFUL.includes(prior)),
  };
}

export function closenessOf(cosine: number): number {
  return Math.min(1, Math.max(0, (cosine - COSINE.unrelated) / (COSINE.same - COSINE.unrelated)));
}

/** The more chunks there are, the closer the nearest is by chance. */
function chanceCloseness(chunks: number): number {
  return 0.07 + 0.1 * Math.log10(Math.max(1, chunks / 25));
}

function chance(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

export function confidenceOf(
  signals: ConfidenceSignals | undefined,
  weights = { answer: ANSWER_WEIGHTS, first: FIRST_WEIGHTS },
): { confidence: number; isAnswerable: boolean } {
  if (!signals) return { confidence: 0, isAnswerable: false };
  const hasAnswer = Math.max(
    signals.paraphrase,
    ALL_WORDS * signals.answer.coverage ** 4,
    chance(weightedSum(signals.answer, weights.answer)),
  );
  const isFirst = Math.max(LEAST_FIRST, chance(weightedSum(signals.first, weights.first)));
  return {
    confidence: hasAnswer * isFirst * (signals.isDoubtful ? DOUBT : 1),
    isAnswerable: signals.namesFile || (signals.isForeign ? signals.paraphrase : hasAnswer) >= UNANSWERABLE,
  };
}
