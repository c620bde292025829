/** A schema's complaint as one plain sentence. */
import * as z from "zod";

const KINDS: Record<string, string> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: "a set of keys and values",
  record: "a set of keys and values",
};

/** The schema without its being optional or having a default. */
export function unwrapped(schema: z.core.$ZodType): z.core.$ZodType {
  return schema instanceof z.ZodOptional || schema instanceof z.ZodDefault ? unwrapped(schema.unwrap()) : schema;
}

function requirement(issue: z.core.$ZodIssue): string {
  const unit =
    "origin" in issue ? ({ string: " characters long", array: " items long" }[String(issue.origin)] ?? "") : "";
  switch (issue.code) {
    case "invalid_type":
      return issue.input === undefined ? "is required" : `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case "too_small":
      if (unit && issue.minimum === 1) return "must not be empty";
      return `must be ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}${unit}`;
    case "too_big":
      return `must be at most ${issue.maximum}${unit}`;
    case "invalid_value":
      return `must be one of ${issue.values.join(", ")}`;
    default:
      return issue.message;
  }
}

/** Parses, or throws what `fail` makes of the path to the first problem and a phrase such as `must be a number, not "x"`. */
export function parseOr<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  fail: (path: string[], problem: string) => Error,
): z.output<Schema> {
  // Compiling a parser takes longer than the few parses of a command.
  const result = schema.safeParse(value, { reportInput: true, jitless: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  if (!issue) throw result.error;
  const path = issue.path.map(String);
  const isShort =
    ["string", "number", "boolean"].includes(typeof issue.input) && /^.{1,60}$/.test(String(issue.input).trim());
  const mayBeSecret = path.includes("api_key") || path.includes("base_url");
  throw fail(path, requirement(issue) + (isShort && !mayBeSecret ? `, not ${JSON.stringify(issue.input)}` : ""));
}
