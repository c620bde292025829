/** Asks a corpus its questions through the real search operation. */

import { showProgress } from "../../../src/cli/terminal/progress.ts";
import { index } from "../../../src/operations/index.ts";
import { search } from "../../../src/operations/search.ts";
import { Workspace } from "../../../src/project/workspace.ts";
import type { ScoredHit } from "./metrics.ts";
import type { Corpus, Question } from "./sets.ts";

export const MODES = ["hybrid", "keyword", "vector"] as const;
export type Mode = (typeof MODES)[number];

export interface Outcome {
  corpus: Corpus;
  question: Question;
  results: (ScoredHit & { score: number; header_path: string | null })[];
  score: number;
  milliseconds: number;
}

export async function runCorpus(corpus: Corpus, mode: Mode): Promise<Outcome[]> {
  const workspace = new Workspace({ root: corpus.root });
  try {
    await index.run(workspace, { full: false, embed: mode !== "keyword" }, { progress: showProgress });
    const outcomes: Outcome[] = [];
    for (const question of corpus.questions) {
      const input = search.input.parse({
        query: question.query,
        max_tokens: corpus.maxTokens,
        mode,
      });
      const started = performance.now();
      const { results, warnings } = await search.run(workspace, input, {});
      const failure = warnings.find((warning) => /^(Not reranked|Searched by keyword only)/.test(warning));
      if (failure) throw new Error(failure);
      outcomes.push({
        corpus,
        question,
        results,
        score: question.score(results),
        milliseconds: performance.now() - started,
      });
    }
    return outcomes;
  } finally {
    workspace.close();
  }
}
