/** Whether a local model understands code better as plain words than as it is written. */
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { DEFAULT_LOCAL_MODEL, isHubName } from "../catalog.ts";
import { hubFolder } from "./onnx-files.ts";

const NAMED_FOR_CODE = /(?<!en|de|uni)code/i;

/** Vocabularies made from prose: uncased ones, and those of the multilingual models. Others keep case and spaces. */
const PROSE_TOKENIZER = /"lowercase":\s*true|"type":\s*"(Lowercase|Unigram)"/;

/** Undefined for a model that has yet to be downloaded. */
export function wantsPlainWords(model: string): boolean | undefined {
  if (model === DEFAULT_LOCAL_MODEL) return true;
  if (NAMED_FOR_CODE.test(basename(model))) return false;
  const tokenizer = join(isHubName(model) ? hubFolder(model) : model, "tokenizer.json");
  return existsSync(tokenizer) ? PROSE_TOKENIZER.test(readFileSync(tokenizer, "latin1")) : undefined;
}
