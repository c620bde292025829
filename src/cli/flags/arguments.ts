import { UsageError } from "../../runtime/errors.ts";
import { splitList } from "../../runtime/lists.ts";
import { didYouMean } from "../../runtime/wording.ts";
import { type Parameter, spellingOf } from "./parameters.ts";

function readValue(parameter: Parameter, text: string): unknown {
  // What is not a number stays text, for the schema to refuse by name.
  if (parameter.kind === "number") return /^-?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : text;
  if (parameter.kind !== "json") return text;
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new UsageError(
      `${spellingOf(parameter)} is not valid JSON (${String(error).replace(/^.*: /, "")}); put it in single quotes, with double quotes inside`,
    );
  }
}

function findFlag(flags: Parameter[], word: string): Parameter {
  const flag = flags.find(
    ({ name, short, kind }) =>
      word === `--${name}` || (short && word === `-${short}`) || (kind === "boolean" && word === `--no-${name}`),
  );
  if (flag) return flag;
  const hint = didYouMean(word, flags.filter(({ hidden }) => !hidden).map(spellingOf));
  throw new UsageError(`Unknown flag ${word}${hint}; see --help, or put -- before text that starts with a dash`);
}

function assignPositionals(parameters: Parameter[], words: string[], values: Record<string, unknown>): void {
  const rest = [...words];
  for (const { key, isList } of parameters) {
    if (rest.length === 0) return;
    // People leave the quotes off a question.
    const takesAll = isList || key === "query" || key === "question";
    const taken = rest.splice(0, takesAll ? rest.length : 1);
    values[key] = isList ? taken : taken.join(" ");
  }
  if (rest.length > 0) throw new UsageError(`Unexpected argument "${rest[0]}"; see --help`);
}

/** The values by schema key, not yet checked. It is strict where citty's parser is not: unknown flags and repeated ones. */
export function readArguments(parameters: Parameter[], args: string[]): Record<string, unknown> {
  const flags = parameters.filter(({ isPositional }) => !isPositional);
  const values: Record<string, unknown> = {};
  const words: string[] = [];
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const [, long, assigned, short, attached] = /^(--[^\s=]+)(?:=(.*))?$|^(-[a-zA-Z])=?(\S+)?$/s.exec(arg) ?? [];
    const word = long ?? short;
    if (arg === "--") words.push(...rest.splice(0));
    else if (word === undefined) words.push(arg);
    else {
      const flag = findFlag(flags, word);
      const inline = assigned ?? attached;
      if (flag.kind === "boolean") {
        if (inline !== undefined) throw new UsageError(`${word} takes no value`);
        values[flag.key] = word !== `--no-${flag.name}`;
        continue;
      }
      const text = inline ?? (rest[0]?.startsWith("--") ? undefined : rest.shift());
      if (text === undefined) throw new UsageError(`${word} needs a value; see --help`);
      const items = flag.isList && !flag.keepCommas ? splitList(text) : [text];
      const read = items.map((item) => readValue(flag, item));
      values[flag.key] = flag.isList ? [values[flag.key] ?? [], read].flat() : read[0];
    }
  }
  assignPositionals(
    parameters.filter(({ isPositional }) => isPositional),
    words,
    values,
  );
  return values;
}
