/** A tool's arguments as models send them: values quoted, lists as text, and blanks for what is not given. */
import * as z from "zod";
import { UsageError } from "../runtime/errors.ts";
import { splitList } from "../runtime/lists.ts";
import { parseOr, unwrapped } from "../runtime/validate.ts";
import { didYouMean } from "../runtime/wording.ts";

/** Gemini CLI adds it to every tool's schema, and passes it on. */
const CLIENTS_OWN = ["wait_for_previous"];

function isBlank(value: unknown): boolean {
  return value === null || (typeof value === "string" && value.trim() === "");
}

/** JSON5, for the single quotes of a list that Python printed. */
function parsed(text: string): unknown {
  try {
    return Bun.JSON5.parse(text);
  } catch {
    return text;
  }
}

function itemsOf(value: unknown): unknown[] {
  if (typeof value !== "string") return [value].flat();
  const list = parsed(value);
  // A glob may start with a bracket too, as `[12]` does.
  return Array.isArray(list) && list.every((item) => typeof item === "string") ? list : splitList(value);
}

/** What cannot be read as the schema's type stays as it came, for the schema to refuse by name. */
function asMeant(schema: z.core.$ZodType, value: unknown): unknown {
  if (schema instanceof z.ZodPipe) return asMeant(schema.in, value);
  if (schema instanceof z.ZodArray) {
    const items = itemsOf(value).filter((item) => !isBlank(item));
    return items.length > 0 ? items.map((item) => asMeant(schema.element, item)) : undefined;
  }
  if (schema instanceof z.ZodString) return typeof value === "number" ? String(value) : value;
  if (typeof value !== "string") return value;
  const word = value.trim().toLowerCase();
  if (schema instanceof z.ZodEnum) return schema.options.find((option) => option === word) ?? value;
  if (schema instanceof z.ZodBoolean) return word === "true" ? true : word === "false" ? false : value;
  if (schema instanceof z.ZodNumber) return /^-?(\d+\.?\d*|\.\d+)$/.test(word) ? Number(word) : value;
  const isObject = schema instanceof z.ZodObject || schema instanceof z.ZodRecord;
  return isObject && word.startsWith("{") ? parsed(value) : value;
}

/** `aliases` maps other names to the schema's. An error names an argument as the caller did. */
export function readArguments(
  tool: string,
  schema: z.ZodObject,
  aliases: Record<string, string>,
  input: Record<string, unknown>,
): object {
  const fields = new Map<string, z.ZodType>(Object.entries(schema.shape));
  const values: Record<string, unknown> = {};
  const spellings = new Map<string, string>();
  for (const [name, given] of Object.entries(input)) {
    if (given === null || CLIENTS_OWN.includes(name)) continue;
    const key = (Object.hasOwn(aliases, name) && aliases[name]) || name;
    const field = fields.get(key);
    if (!field) {
      const known = [...fields.keys()];
      throw new UsageError(
        `${tool} has no argument ${name}${didYouMean(name, known)}; it takes ${known.join(", ") || "none"}`,
      );
    }
    const inner = unwrapped(field);
    if (inner !== field && isBlank(given)) continue;
    const value = asMeant(inner, given);
    if (spellings.has(key) && values[key] !== value)
      throw new UsageError(`${spellings.get(key)} and ${name} are the same argument, and they differ; give one`);
    spellings.set(key, name);
    values[key] = value;
  }
  return parseOr(schema, values, ([key = "", ...rest], problem) => {
    return new UsageError(`${[spellings.get(key) ?? key, ...rest].join(".")} ${problem}`.trim());
  });
}
