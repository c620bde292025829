/** Reads and edits TOML, changing only the lines concerned. No library does that and keeps comments. */
import { parse, stringify, TomlError } from "smol-toml";
import { ProbeError } from "../runtime/errors.ts";
import { malformed } from "./user-file.ts";

type Table = Record<string, unknown>;

interface Statement {
  text: string;
  /** The table that a header opens, or the full name of the key that is set. Empty for comments and blank lines. */
  path: string[];
  isHeader: boolean;
}

const isTable = (value: unknown): value is Table =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);

const startsWith = (path: string[], prefix: string[]) => prefix.every((key, i) => path[i] === key);

export function parseToml(text: string, file: string): Table {
  try {
    return parse(text, { integersAsBigInt: "asNeeded" });
  } catch (error) {
    // The parser's message quotes the lines around the fault, which may hold a key.
    throw malformed(file, error instanceof TomlError ? `invalid TOML on line ${error.line}` : "invalid TOML");
  }
}

function tryParse(text: string): Table | undefined {
  try {
    return parseToml(text, "");
  } catch {
    return undefined;
  }
}

function firstKeys(value: unknown): string[] {
  const [entry] = isTable(value) ? Object.entries(value) : [];
  return entry ? [entry[0], ...firstKeys(entry[1])] : [];
}

/** A statement is the shortest run of lines that parses alone, so a header inside a long string is not taken for one. */
function statementsOf(text: string): Statement[] {
  const statements: Statement[] = [];
  let table: string[] = [];
  let pending = "";
  for (const line of text.split(/(?<=\n)/)) {
    pending += line;
    const value = tryParse(pending);
    if (!value) continue;
    const isHeader = pending.trimStart().startsWith("[");
    const keys = firstKeys(value);
    if (isHeader) table = keys;
    statements.push({ text: pending, isHeader, path: isHeader || keys.length === 0 ? keys : [...table, ...keys] });
    pending = "";
  }
  return statements;
}

/** What follows the value: a comment, if there is one, and the line break. */
function tailOf(statement: string): string {
  const comment = [...statement.matchAll(/[ \t]?#/g)].find(({ index }) => tryParse(statement.slice(0, index)));
  return statement.slice(comment?.index ?? statement.trimEnd().length);
}

function changed(table: Table, [key = "", ...rest]: string[], value: unknown): Table {
  const { [key]: inner, ...others } = table;
  if (rest.length > 0) return { ...others, [key]: changed(isTable(inner) ? inner : {}, rest, value) };
  return value === undefined ? others : { ...others, [key]: value };
}

function withoutEmptyTables(table: Table): Table {
  const entries = Object.entries(table).map(([key, value]) => [
    key,
    isTable(value) ? withoutEmptyTables(value) : value,
  ]);
  return Object.fromEntries(entries.filter(([, value]) => !isTable(value) || Object.keys(value).length > 0));
}

/** TOML has spellings that a line edit cannot reach, so the result must be shown to mean just what was intended. */
function verified(before: string, after: string, path: string[], value: unknown, file: string): string {
  const actual = tryParse(after);
  const intended = changed(parseToml(before, file), path, value);
  if (actual && Bun.deepEquals(withoutEmptyTables(actual), withoutEmptyTables(intended))) return after;
  throw new ProbeError(`Cannot edit ${path.join(".")} in ${file}; write its table under a [header] and try again`);
}

export function setToml(text: string, path: string[], value: string | boolean | string[], file: string): string {
  const eol = text.includes("\r\n") ? "\r\n" : "\n";
  const statements = statementsOf(text === "" || text.endsWith("\n") ? text : text + eol);
  const table = path.slice(0, -1);
  const line = stringify({ [path.at(-1) ?? ""]: value }).trimEnd();
  const existing = statements.find((s) => !s.isHeader && Bun.deepEquals(s.path, path));
  const header = statements.find((s) => s.isHeader && Bun.deepEquals(s.path, table));
  const lastKey = statements.findLast((s) => !s.isHeader && Bun.deepEquals(s.path.slice(0, -1), table));
  const anchor = header && (lastKey ?? header);
  let appended = "";
  if (existing)
    existing.text = `${existing.text.split("=")[0]}${line.slice(line.indexOf("="))}${tailOf(existing.text)}`;
  else if (anchor) anchor.text += line + eol;
  else appended = `${text ? eol : ""}[${table.join(".")}]${eol}${line}${eol}`;
  return verified(text, statements.map((s) => s.text).join("") + appended, path, value, file);
}

/** Takes out a table, its subtables and the blank line before each. Comments on lines of their own stay. */
export function removeTomlTable(text: string, path: string[], file: string): string {
  const kept = statementsOf(text).filter((statement, i, all) => {
    const next = all[i + 1];
    const leadsIn = statement.text.trim() === "" && next?.isHeader && startsWith(next.path, path);
    return !leadsIn && !startsWith(statement.path, path);
  });
  return verified(text, kept.map((s) => s.text).join(""), path, undefined, file);
}
