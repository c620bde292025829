import { ProbeError } from "../../runtime/errors.ts";
import type { Task } from "../../runtime/task.ts";
import { modelOf } from "../catalog.ts";
import type { Pooling } from "../families.ts";
import type { Embedding, ProviderSettings, TextEmbedder, TextKind } from "../types.ts";
import { meanVector, unitVector } from "../vector.ts";
import { openEncoder, SPECIAL_TOKENS } from "./encoder.ts";
import { locateModel } from "./locate.ts";
import type { Recipe } from "./recipe.ts";

/** A text this much over the trained length is better read whole than in two halves. */
const OVERRUN = 1.3;

/** The output of an ONNX file that does its own pooling. */
const POOLED = "sentence_embedding";

export async function openLocalEmbedder(
  settings: ProviderSettings,
  task: Task,
  threads: number,
): Promise<TextEmbedder> {
  const model = modelOf("embedding", settings);
  const { files, recipe } = await locateModel(model, task);
  const encoder = await openEncoder(files, threads);
  const output =
    [POOLED, "last_hidden_state", "token_embeddings"].find((name) => encoder.outputNames.includes(name)) ??
    encoder.outputNames[0];
  if (!output || output === "logits")
    throw new ProbeError(`${model} is not an embedding model; choose a sentence model`);
  if (recipe.extraStep && output !== POOLED && encoder.kind !== "static") {
    throw new ProbeError(`The ONNX file of ${model} lacks its ${recipe.extraStep}; export it with a ${POOLED} output`);
  }

  // Only a decoder's last token has seen the whole text.
  const pooling = recipe.pooling ?? (encoder.kind === "decoder" ? "last" : "mean");

  const embedText = async (text: string, kind: TextKind, task: Task): Promise<Embedding> => {
    const prefix = encoder.tokenize(recipe.prefixes[kind].trimEnd());
    const body = encoder.tokenize(recipe.prefixes[kind] + text).slice(prefix.length);
    const parts: Embedding[] = [];
    for (const window of windows(body, recipe, prefix.length + SPECIAL_TOKENS)) {
      const { values, dims } = await encoder.run([prefix.concat(window)], output, task);
      const width = dims.at(-1) ?? values.length;
      if (width < (settings.dimensions ?? 0)) {
        throw new ProbeError(`${model} has only ${width} dimensions; remove providers.embedding.dimensions`);
      }
      parts.push(unitVector(pool(values, width, pooling).subarray(0, settings.dimensions)));
    }
    return meanVector(parts);
  };

  return {
    async embed(texts, kind, task) {
      const vectors: Embedding[] = [];
      for (const text of texts) vectors.push(await embedText(text, kind, task));
      return vectors;
    },
  };
}

/** Even parts that each fit the model, so that no tail is lost. */
function windows(tokens: string[], { inputTokens, positions }: Recipe, reserved: number): string[][] {
  if (tokens.length + reserved <= Math.min(inputTokens * OVERRUN, positions)) return [tokens];
  const count = Math.ceil(tokens.length / Math.max(inputTokens - reserved, 1));
  const edge = (part: number) => Math.round((part * tokens.length) / count);
  return Array.from({ length: count }, (_, part) => tokens.slice(edge(part), edge(part + 1)));
}

/** One vector from a row for each token. Its length is arbitrary: a sum stands for the mean. */
function pool(rows: Float32Array, width: number, pooling: Pooling): Float32Array {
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
