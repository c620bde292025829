/** Finds a model's files, in a folder or on the hub. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import * as z from "zod";
import { writeAtomically } from "../../runtime/atomic-write.ts";
import { messageOf, ProbeError } from "../../runtime/errors.ts";
import { weightFiles } from "../../runtime/onnx-weights.ts";
import type { Task } from "../../runtime/task.ts";
import { isHubName } from "../catalog.ts";
import type { ModelFiles } from "./encoder.ts";
import { hubFile } from "./hub.ts";
import { hubFolder, ONNX_FILES, onnxFileIn } from "./onnx-files.ts";

const DESCRIPTIONS = [
  "tokenizer.json",
  "tokenizer_config.json",
  "config.json",
  "modules.json",
  "1_Pooling/config.json",
  "sentence_bert_config.json",
  "config_sentence_transformers.json",
];

/** The folder that holds the model, downloading it first if it is named on the hub. */
export async function modelFolder(model: string, task: Task): Promise<string> {
  if (isHubName(model)) return download(model, task);
  const folder = resolve(model);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
  throw new ProbeError(`The local model "${model}" is not a folder; give a folder's path or a hub name (owner/name)`);
}

async function download(model: string, task: Task): Promise<string> {
  // Without this mark, every start would ask the hub again for the files that the model does not have.
  const complete = join(hubFolder(model), ".complete");
  if (existsSync(complete) && onnxFileIn(hubFolder(model))) return hubFolder(model);
  for (const onnx of ONNX_FILES) {
    const graph = await hubFile(model, onnx, task);
    if (!graph) continue;
    const weights = weightFiles(readFileSync(graph)).map((name) => posix.join(posix.dirname(onnx), name));
    for (const file of [...weights, ...DESCRIPTIONS]) await hubFile(model, file, task);
    writeAtomically(complete, "");
    return hubFolder(model);
  }
  throw new ProbeError(
    `The hub has no ONNX file for ${model}; check the name, or export the model to ONNX and give the folder's path`,
  );
}

export function modelFiles(folder: string): ModelFiles {
  const onnxPath = onnxFileIn(folder);
  if (!onnxPath) throw new ProbeError(`${folder} holds no model.onnx or onnx/model.onnx; export the model to ONNX`);
  const tokenizer = readIfPresent(folder, "tokenizer.json");
  if (!tokenizer) throw new ProbeError(`${folder} holds no tokenizer.json; save the model's fast tokenizer there`);
  return { onnxPath, tokenizer, tokenizerConfig: readIfPresent(folder, "tokenizer_config.json") ?? "{}" };
}

function readIfPresent(folder: string, file: string): string | undefined {
  return existsSync(join(folder, file)) ? readFileSync(join(folder, file), "utf8") : undefined;
}

/** One of the JSON files that describe a model, or undefined if it has none. */
export function description<T>(folder: string, file: string, schema: z.ZodType<T>): T | undefined {
  const text = readIfPresent(folder, file);
  try {
    return text === undefined ? undefined : schema.parse(JSON.parse(text));
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error).replace(/\s+/g, " ") : messageOf(error);
    throw new ProbeError(`${join(folder, file)} is malformed (${cause}); correct or delete it`);
  }
}

/** Attention's memory grows with the square of the input, so longer texts go in parts whatever the model allows. */
const MOST_POSITIONS = 2048;

/** The longest input that the model can take. */
export function positionsOf(folder: string): number {
  const limit = z.number().positive().nullish();
  const model = description(folder, "config.json", z.object({ max_position_embeddings: limit }));
  const tokenizer = description(folder, "tokenizer_config.json", z.object({ model_max_length: limit }));
  return Math.min(model?.max_position_embeddings ?? 512, tokenizer?.model_max_length ?? Infinity, MOST_POSITIONS);
}
