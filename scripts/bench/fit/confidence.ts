/** Fits a question's confidence to how often first hits are right, and to questions that were meant for another corpus. */
import {
  ANSWER_WEIGHTS,
  type ConfidenceSignals,
  confidenceOf,
  confidenceSignals,
  FIRST_WEIGHTS,
  WEAK_SCORE,
} from "../../../src/search/rank/confidence.ts";
import { namesOf, order } from "../../../src/search/rank/rank.ts";
import { WEIGHTS } from "../../../src/search/rank/weights.ts";
import { hitsOf } from "../../../src/search/reply/hits.ts";
import { FIRST_FEW, rankingOf } from "../../../src/search/search.ts";
import { mean } from "../relevance/metrics.ts";
import { bands, markdownTable } from "../relevance/report.ts";
import { type Corpus, type Folders, SETS } from "../relevance/sets.ts";
import { gatherCases } from "../relevance/weights.ts";
import { fitSoftmax } from "./softmax.ts";

export interface Sample {
  set: string;
  corpus: string;
  signals: ConfidenceSignals;
  /** It was asked of another corpus than its own. */
  isForeign: boolean;
  isRight: boolean;
}

/** CoSQA is left out: it marks one function right among several that do the same. */
const FITTED = ["code", "whole", "mixed", "cranfield", "passages"];
const PENALTY = 0.5;

/** About as many as it has of its own, evenly from the corpora of other names. */
function foreignQuestions(corpus: Corpus, all: Corpus[], offset: number): Corpus["questions"] {
  const others = all.filter(({ name }) => name !== corpus.name);
  return corpus.questions.flatMap((_, at) => {
    const { questions = [] } = others[(at + offset) % others.length] ?? {};
    return questions[(at * 7 + offset) % questions.length] ?? [];
  });
}

export async function samplesOf(folders: Folders): Promise<Sample[]> {
  const corpora: (Corpus & { set: string })[] = [];
  for (const set of FITTED) corpora.push(...((await SETS[set]?.(folders)) ?? []).map((corpus) => ({ ...corpus, set })));
  const samples: Sample[] = [];
  for (const [at, corpus] of corpora.entries()) {
    const questions = [...corpus.questions, ...foreignQuestions(corpus, corpora, at)];
    for (const withVectors of [false, true]) {
      for (const { question, evidence, candidates, store } of await gatherCases(
        { ...corpus, questions },
        withVectors,
      )) {
        const ranked = () => order(candidates, WEIGHTS, "auto");
        const signals = confidenceSignals(ranked().take(FIRST_FEW).toArray(), evidence);
        const isForeign = !corpus.questions.includes(question);
        const isRight = !isForeign && question.score(hitsOf(store, rankingOf(ranked(), evidence), 1)) > 0;
        if (signals) samples.push({ set: corpus.set, corpus: corpus.name, signals, isForeign, isRight });
      }
    }
  }
  return samples;
}

/** Logistic regression is a softmax over an item and one with no signals. Prose has many questions, which count half. */
function fitTable<Name extends string>(
  table: Record<Name, number>,
  rows: { sample: Sample; signals: Record<Name, number>; isTrue: boolean }[],
): Record<Name, number> {
  const names = namesOf(table);
  const zeros = names.map(() => 0);
  const lists = rows.map(({ sample, signals, isTrue }) => ({
    items: [names.map((name) => signals[name]), zeros],
    right: [isTrue, !isTrue],
    weight: sample.set === sample.corpus ? 0.5 : 1,
  }));
  const weights = fitSoftmax(lists, zeros, PENALTY);
  return { ...table, ...Object.fromEntries(names.map((name, at) => [name, Number(weights[at]?.toFixed(2))])) };
}

export function fitConfidence(samples: Sample[]) {
  const own = samples.filter(({ isForeign }) => !isForeign);
  return {
    answer: fitTable(
      ANSWER_WEIGHTS,
      // A project is asked its own questions more often than others', so those count twice.
      [...samples, ...own].map((sample) => ({ sample, signals: sample.signals.answer, isTrue: !sample.isForeign })),
    ),
    first: fitTable(
      FIRST_WEIGHTS,
      own.map((sample) => ({ sample, signals: sample.signals.first, isTrue: sample.isRight })),
    ),
  };
}

/** Each corpus scored with weights fitted to all the others. */
export function leaveCorporaOut(samples: Sample[]): string {
  const scored = [...Map.groupBy(samples, ({ corpus }) => corpus)].flatMap(([name, own]) => {
    const weights = fitConfidence(samples.filter(({ corpus }) => corpus !== name));
    return own.map((sample) => ({ ...sample, ...confidenceOf(sample.signals, weights) }));
  });
  const rows = [...Map.groupBy(scored, ({ set, isForeign }) => (isForeign ? "foreign" : set))].map(([name, own]) => [
    name,
    String(own.length),
    mean(own.map(({ confidence }) => Number(confidence < WEAK_SCORE))),
    mean(own.map(({ isAnswerable }) => Number(!isAnswerable))),
  ]);
  const firsts = scored.flatMap(({ isForeign, confidence, isRight }) =>
    isForeign ? [] : { score: confidence, isRight },
  );
  const all = scored.map(({ confidence, isRight }) => ({ score: confidence, isRight }));
  return `${bands("own questions", firsts)}\n${bands("with as many foreign ones", all)}\n${markdownTable(["questions", "searches", "weak", "no hits"], rows)}`;
}
