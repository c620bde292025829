/** A command's flags and positional arguments, derived from its schema. */
import * as z from "zod";
import type { FlagNaming } from "../../operations/operation.ts";
import { unwrapped } from "../../runtime/validate.ts";

export interface Parameter extends FlagNaming {
  key: string;
  name: string;
  description: string;
  kind: "boolean" | "number" | "string" | "json";
  isList: boolean;
  isPositional: boolean;
  isRequired: boolean;
  /** A switch that is on unless `--no-NAME` is given. */
  isOnByDefault: boolean;
  choices?: string[];
}

function kindOf(schema: z.core.$ZodType): Parameter["kind"] {
  if (schema instanceof z.ZodBoolean) return "boolean";
  if (schema instanceof z.ZodNumber) return "number";
  return schema instanceof z.ZodObject ? "json" : "string";
}

/** Positional arguments first, in their order. */
export function parametersOf(
  input: z.ZodObject,
  positionals: string[],
  flags: Record<string, FlagNaming | undefined>,
): Parameter[] {
  const shape: Record<string, z.ZodType> = input.shape;
  return [...new Set([...positionals, ...Object.keys(shape)])].flatMap((key) => {
    const schema = shape[key];
    if (!schema) return [];
    const inner = unwrapped(schema);
    const item = inner instanceof z.ZodArray ? inner.element : inner;
    return {
      key,
      name: key.replaceAll("_", "-"),
      description: schema.description ?? "",
      kind: kindOf(item),
      isList: inner instanceof z.ZodArray,
      isPositional: positionals.includes(key),
      isRequired: inner === schema,
      isOnByDefault: schema instanceof z.ZodDefault && schema.def.defaultValue === true,
      choices: item instanceof z.ZodEnum ? item.options.map(String) : undefined,
      ...flags[key],
    };
  });
}

/** As the user writes it: `--top-k`, `--no-rerank` or `QUERY`. */
export function spellingOf({ name, isPositional, isOnByDefault }: Parameter): string {
  return isPositional ? name.toUpperCase().replaceAll("-", "_") : `--${isOnByDefault ? "no-" : ""}${name}`;
}
