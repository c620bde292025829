/** A cross-encoder: it reads the query and a text together, and gives one score. */
import { ProbeError } from "../../runtime/errors.ts";
import type { Task } from "../../runtime/task.ts";
import { modelOf } from "../catalog.ts";
import type { ProviderSettings, Reranker } from "../types.ts";
import { sigmoid } from "../vector.ts";
import { openEncoder, SPECIAL_TOKENS } from "./encoder.ts";
import { modelFiles, modelFolder, positionsOf } from "./source.ts";

/** Its logits run from about -11 to 11, where a plain sigmoid gives only 0 or 1. */
const TEMPERATURE = 4;

export async function openLocalReranker(settings: ProviderSettings, task: Task, threads: number): Promise<Reranker> {
  const model = modelOf("reranker", settings);
  const folder = await modelFolder(model, task);
  const encoder = await openEncoder(modelFiles(folder), threads);
  const room = positionsOf(folder) - SPECIAL_TOKENS;
  const unfit = `${model} does not score a query against a text; set providers.reranker.model to a cross-encoder`;
  if (!encoder.outputNames.includes("logits")) throw new ProbeError(unfit);
  return {
    async rerank(query, texts, task) {
      const question = encoder.tokenize(query).slice(0, room / 2);
      const scores: number[] = [];
      for (const text of texts) {
        const passage = encoder.tokenize(text).slice(0, room - question.length);
        const { values } = await encoder.run([question, passage], "logits", task);
        // A model with two classes scores "irrelevant" and then "relevant".
        const [first = NaN, second] = values;
        const score = sigmoid((second === undefined ? first : second - first) / TEMPERATURE);
        if (values.length > 2 || Number.isNaN(score)) throw new ProbeError(unfit);
        scores.push(score);
      }
      return scores;
    },
  };
}
