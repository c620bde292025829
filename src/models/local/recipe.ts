/** Reads how a model is to be used from the files that sentence-transformers saves with it. */
import { basename } from "node:path";
import * as z from "zod";
import { familyOf, type Pooling } from "../families.ts";
import type { TextKind } from "../types.ts";
import { description, positionsOf } from "./source.ts";

export interface Recipe {
  /** Undefined if neither its files nor its name tell. */
  pooling: Pooling | undefined;
  prefixes: Record<TextKind, string>;
  /** The longest input it was trained on. */
  inputTokens: number;
  /** The longest input it can take. */
  positions: number;
  /** A step of the model that probe cannot do by itself, so that the ONNX file has to hold it. */
  extraStep?: string;
}

/** Each mode under its older flag and its newer name. */
const POOLINGS: [Pooling, string, string][] = [
  ["cls", "pooling_mode_cls_token", "cls"],
  ["mean", "pooling_mode_mean_tokens", "mean"],
  ["mean", "pooling_mode_mean_sqrt_len_tokens", "mean_sqrt_len_tokens"],
  ["max", "pooling_mode_max_tokens", "max"],
  ["last", "pooling_mode_lasttoken", "lasttoken"],
];

const Origin = z.object({ _name_or_path: z.string().nullish() });
const Prompts = z.object({ prompts: z.record(z.string(), z.string()).nullish() });
const Length = z.object({ max_seq_length: z.number().positive().nullish() });
const Modules = z.array(z.object({ type: z.string() }));

export function recipeIn(folder: string): Recipe {
  const origin = description(folder, "config.json", Origin)?._name_or_path ?? "";
  const family = familyOf(`${origin} ${basename(folder)}`);
  const modes = description(folder, "1_Pooling/config.json", z.record(z.string(), z.unknown()));
  const pooling = POOLINGS.find(([, flag, name]) => modes?.[flag] === true || modes?.pooling_mode === name)?.[0];
  const prompts = description(folder, "config_sentence_transformers.json", Prompts)?.prompts;
  const own = { query: prompts?.query ?? "", document: prompts?.document || prompts?.passage || prompts?.corpus || "" };
  const positions = positionsOf(folder);
  const trained = description(folder, "sentence_bert_config.json", Length)?.max_seq_length ?? positions;
  const modules = description(folder, "modules.json", Modules)?.map(({ type }) => type.split(".").at(-1) ?? type);
  const layer = modules?.find((name) => !["Transformer", "Pooling", "Normalize"].includes(name));
  return {
    pooling: pooling ?? family.pooling,
    prefixes: own.query || own.document ? own : family.prefixes,
    inputTokens: Math.min(trained, positions),
    positions,
    extraStep: layer ? `${layer} layer` : modes && !pooling ? "kind of pooling" : undefined,
  };
}
