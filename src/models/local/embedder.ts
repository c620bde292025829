import type { Task } from "../../runtime/task.ts";
import type { Embedding, ProviderSettings, TextEmbedder, TextKind } from "../types.ts";
import { unitVector } from "../vector.ts";
import { defaultModelFiles } from "./default-model.ts";
import { type Encoder, openEncoder, SPECIAL_TOKENS } from "./encoder.ts";

/** How a model was trained to be used. */
export interface Recipe {
  pooling: "mean" | "cls" | "max" | "last";
  prefixes: Record<TextKind, string>;
  /** The longest input it was trained on. */
  inputTokens: number;
  /** The longest input it can take. */
  positions: number;
}

const DEFAULT_RECIPE: Recipe = {
  pooling: "mean",
  prefixes: { query: "", document: "" },
  inputTokens: 256,
  positions: 512,
};

/** A text this much over the trained length is better read whole than in two halves. */
const OVERRUN = 1.3;

export async function openLocalEmbedder(_: ProviderSettings, task: Task, threads: number): Promise<TextEmbedder> {
  const encoder = await openEncoder(await defaultModelFiles(task), threads);
  return {
    async embed(texts, kind, task) {
      const vectors: Embedding[] = [];
      for (const text of texts) vectors.push(await embedText(encoder, DEFAULT_RECIPE, text, kind, task));
      return vectors;
    },
  };
}

async function embedText(encoder: Encoder, recipe: Recipe, text: string, kind: TextKind, task: Task) {
  const prefix = encoder.tokenize(recipe.prefixes[kind].trimEnd());
  const body = encoder.tokenize(recipe.prefixes[kind] + text).slice(prefix.length);
  const output = encoder.outputNames[0] ?? "";
  let sum: number[] = [];
  for (const window of windows(body, recipe, prefix.length + SPECIAL_TOKENS)) {
    const { values, dims } = await encoder.run([prefix.concat(window)], output, task);
    const vector = unitVector(pool(values, dims.at(-1) ?? values.length, recipe.pooling));
    if ("refused" in vector) return vector;
    sum = Array.from(vector, (value, i) => (sum[i] ?? 0) + value * Math.max(window.length, 1));
  }
  return unitVector(sum);
}

/** Even parts that each fit the model, so that no tail is lost. */
function windows(tokens: string[], { inputTokens, positions }: Recipe, reserved: number): string[][] {
  if (tokens.length + reserved <= Math.min(inputTokens * OVERRUN, positions)) return [tokens];
  const count = Math.ceil(tokens.length / Math.max(inputTokens - reserved, 1));
  const edge = (part: number) => Math.round((part * tokens.length) / count);
  return Array.from({ length: count }, (_, part) => tokens.slice(edge(part), edge(part + 1)));
}

/** One vector from a row for each token. Its length is arbitrary: a sum stands for the mean. */
function pool(rows: Float32Array, width: number, pooling: Recipe["pooling"]): Float32Array {
  const pooled = pooling === "last" ? rows.slice(-width) : rows.slice(0, width);
  if (pooling === "cls" || pooling === "last") return pooled;
  for (let row = width; row < rows.length; row += width) {
    for (let i = 0; i < width; i++) {
      const held = pooled[i] ?? 0;
      const value = rows[row + i] ?? 0;
      pooled[i] = pooling === "max" ? Math.max(held, value) : held + value;
    }
  }
  return pooled;
}
