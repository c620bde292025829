/** What each weight is worth, and whether the weights hold on repositories that they were not tuned on. */

import { index } from "../../../src/operations/index.ts";
import { matchingFor } from "../../../src/project/vectors.ts";
import { Workspace } from "../../../src/project/workspace.ts";
import { type Evidence, gather } from "../../../src/search/candidates/candidates.ts";
import { analyse } from "../../../src/search/query/query.ts";
import { type Measured, measure, order } from "../../../src/search/rank/rank.ts";
import { KEYWORD_WEIGHTS, MEANING_WEIGHTS, WEIGHTS, type Weights } from "../../../src/search/rank/weights.ts";
import { fitToBudget, SPARE_HITS } from "../../../src/search/reply/budget.ts";
import { hitsOf } from "../../../src/search/reply/hits.ts";
import { rankingOf } from "../../../src/search/search.ts";
import type { Store } from "../../../src/store/store.ts";
import { mean } from "./metrics.ts";
import { markdownTable } from "./report.ts";
import type { Corpus, Question } from "./sets.ts";

/** A question with its candidates, so that it can be ranked again and again without searching. */
export interface Case {
  corpus: Corpus;
  question: Question;
  evidence: Evidence;
  store: Store;
  candidates: Measured[];
}

/** The project stays open, for its cases to read. */
export async function gatherCases(corpus: Corpus, withVectors: boolean): Promise<Case[]> {
  const workspace = new Workspace({ root: corpus.root });
  await index.run(workspace, { full: false, embed: withVectors }, {});
  const cases = await workspace.project().use(async (project) => {
    const all: Case[] = [];
    for (const question of corpus.questions) {
      const query = analyse(question.query);
      const matching = await matchingFor(project, withVectors ? "hybrid" : "keyword", query.text, {});
      const evidence = gather(project.store, query, { scope: null, limit: 10, ...matching });
      all.push({ corpus, question, evidence, store: project.store, candidates: measure(evidence) });
    }
    return all;
  });
  return cases;
}

/** The mean score of each corpus. */
function scores(cases: Case[], weights: Weights): number[] {
  const scoreOf = ({ corpus, question, evidence, store, candidates }: Case) => {
    const hits = hitsOf(store, rankingOf(order(candidates, weights, "auto"), evidence), 10 + SPARE_HITS);
    return question.score(fitToBudget(hits, evidence.query, corpus.maxTokens, 10).kept);
  };
  return [...Map.groupBy(cases, ({ corpus }) => corpus).values()].map((own) => mean(own.map(scoreOf)));
}

export function ablation(sets: Map<string, Case[]>): string {
  const scoreAll = (weights: Weights) => [...sets.values()].map((cases) => mean(scores(cases, weights)));
  const full = scoreAll(WEIGHTS);
  const rows = Object.entries(WEIGHTS).map(([name, weight]) => {
    const neutral = name in KEYWORD_WEIGHTS || name in MEANING_WEIGHTS ? 0 : 1;
    const gains = scoreAll({ ...WEIGHTS, [name]: neutral }).map((score, set) => (full[set] ?? 0) - score);
    return [`\`${name}\``, String(weight), ...gains.map((gain) => (Math.abs(gain) < 0.0005 ? "" : gain))];
  });
  return markdownTable(["Signal", "Weight", ...sets.keys()], [["all", "", ...full], ...rows]);
}

/**
 * Tries each weight lower and higher. For each repository in turn, takes every change that helps the others, and
 * scores that repository with them. A result near the score with the shipped weights shows that they sit on a plateau.
 */
export function leaveOneOut(cases: Case[]): string {
  const shipped = scores(cases, WEIGHTS);
  const trials = Object.entries(WEIGHTS).map(([name, weight]) =>
    [0.6, 1.6].map((factor) => ({
      change: { [name]: weight * factor },
      scores: scores(cases, { ...WEIGHTS, [name]: weight * factor }),
    })),
  );
  const heldOut = [...Map.groupBy(cases, ({ corpus }) => corpus).values()].flatMap((own, left) => {
    const onOthers = (all: number[]) => mean(all.filter((_, corpus) => corpus !== left));
    const changes = trials.map(
      (options) =>
        options.reduce((best, option) => (onOthers(option.scores) > onOthers(best.scores) ? option : best), {
          change: {},
          scores: shipped,
        }).change,
    );
    return scores(own, Object.assign({}, WEIGHTS, ...changes));
  });
  const all = trials.flat().map((trial) => mean(trial.scores));
  return markdownTable(
    ["Shipped weights", "Tuned without the scored repository", "Worst with one weight × 0.6 or × 1.6"],
    [[mean(shipped), mean(heldOut), Math.min(...all)]],
  );
}
