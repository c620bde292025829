/** YAML front matter between `---` lines, or TOML between `+++` lines, as metadata. */
import type { Metadata } from "./types.ts";

/** Longer than this, it is a document between two rules. The bound also caps the parser's work. */
const MOST_LENGTH = 32_768;
const MOST_DEPTH = 8;
const FRONT_MATTER = /^\n*(?:---[ \t]*\n((?:.*\n)*?)(?:---|\.\.\.)|\+\+\+[ \t]*\n((?:.*\n)*?)\+\+\+)[ \t]*(?:\n|$)/;
const FIELD = /^([\p{L}\p{N}_][\p{L}\p{N}_ .-]{0,60})[:=](.*)/su;
const OPENS_WITH_FIELD = /^(?:#.*\n|\n)*[\p{L}\p{N}_-]+(?: [\p{L}\p{N}_-]+){0,2} ?[:=]/u;
const TIMESTAMP =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:[Tt]| +)(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? *(Z|[-+]\d\d?(?::?\d\d)?)?)?$/;

/** A day stays a day. A time becomes UTC, as YAML reads it, so that times compare as strings. */
function isoDate(value: string): string | undefined {
  const parts = TIMESTAMP.exec(value);
  if (!parts) return undefined;
  const [, year, month, day, hour, minute, second = "00", fraction = "", zone = "Z"] = parts;
  const pad = (digits = "") => digits.padStart(2, "0");
  const date = `${year}-${pad(month)}-${pad(day)}`;
  if (hour === undefined) return date;
  const offset = zone.replace(/^([-+])(\d\d?):?(\d\d)?$/, (_all, sign, h, m) => `${sign}${pad(h)}:${pad(m)}`);
  const time = new Date(`${date}T${pad(hour)}:${minute}:${second}${fraction}${offset}`);
  return Number.isNaN(time.getTime()) ? undefined : time.toISOString();
}

function parseYaml(source: string): unknown {
  const yaml: typeof import("yaml") = require("yaml");
  const document = yaml.parseDocument(source, { logLevel: "silent", uniqueKeys: false, merge: true });
  if (document.errors.length > 0) return undefined;
  yaml.visit(document, {
    Scalar(key, node) {
      if (key === "key" || node.type !== "PLAIN") return;
      // As written: version 1.10 is not 1.1.
      if (typeof node.value === "number") node.value = node.source;
      else if (typeof node.value === "string") node.value = isoDate(node.value) ?? node.value;
    },
  });
  return document.toJS() ?? (source.trim() ? undefined : {});
}

function parseToml(source: string): unknown {
  const toml: typeof import("smol-toml") = require("smol-toml");
  return toml.parse(source);
}

function scalar(value: unknown): string | undefined {
  if (value instanceof Date) return isoDate(value.toISOString()) ?? value.toISOString();
  return value === undefined || typeof value === "object" ? undefined : String(value);
}

function isMap(value: unknown): value is object {
  return !!value && typeof value === "object" && !Array.isArray(value) && !(value instanceof Date);
}

type Field = [name: string, value: string | string[]];

/** A map in a list goes by its name, and each of its fields makes a list too: `list:authors`, `list:authors.email`. */
function listFields(name: string, items: unknown[], depth: number): Field[] {
  const maps = items.map((item) => (isMap(item) && depth < MOST_DEPTH ? flatten(item, "", depth + 1) : []));
  const labels = items.flatMap((item, index) => {
    const fields = maps[index] ?? [];
    return scalar(item) ?? (fields.find(([key]) => /^(?:name|title)$/i.test(key)) ?? fields[0])?.[1] ?? [];
  });
  const columns = Map.groupBy(maps.flat(), ([key]) => key.replace(/^list:/, ""));
  const inner = [...columns].map(([key, fields]): Field => [`${name}.${key}`, fields.flatMap(([, value]) => value)]);
  return [[name, labels], ...inner];
}

/** Nested names are joined by dots. */
function flatten(fields: object, prefix: string, depth: number): Field[] {
  return Object.entries(fields).flatMap(([key, value]: [string, unknown]): Field[] => {
    const name = prefix + key;
    // A wiki link, `[[Note]]`, is to YAML a list in a list.
    if (Array.isArray(value) || name.startsWith("list:"))
      return listFields(`list:${name.replace(/^list:/, "")}`, [value].flat(4), depth);
    const text = scalar(value);
    if (text !== undefined) return [[name, text]];
    return isMap(value) && depth < MOST_DEPTH ? flatten(value, `${name}.`, depth + 1) : [];
  });
}

function attempt(parse: (source: string) => unknown, source: string): object | undefined {
  try {
    const fields = parse(source);
    return isMap(fields) ? fields : undefined;
  } catch {
    return undefined;
  }
}

/** What its author meant by a value that the parser refuses, such as `Fix: the bug` or `*.tsx`. */
function looseValue(source: string): string | string[] {
  const unquoted = (text: string) => text.trim().replace(/^(["'])(.*)\1$/s, "$2");
  const value = source.trim();
  if (/^\s*\n\s*- /.test(source))
    return value
      .split(/^[ \t]*- /m)
      .slice(1)
      .map(unquoted);
  if (/^\[[^[\]]*\]$/.test(value)) return value.slice(1, -1).split(",").map(unquoted).filter(Boolean);
  return unquoted(value.replace(/\s*\n\s*/g, " "));
}

/** Field by field, so that one that is malformed costs none of the others. */
function parseLoosely(parse: (source: string) => unknown, source: string): { fields: object; unread?: string } {
  const fields: [string, unknown][] = [];
  let unread: string | undefined;
  for (const entry of source.split(/^(?=[^\s#\]}-])/m)) {
    const parsed = attempt(
      parse,
      entry.replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length)),
    );
    const [, key, value = ""] = FIELD.exec(entry.replace(/^#.*/gm, "")) ?? [];
    if (parsed) fields.push(...Object.entries(parsed));
    else if (key) fields.push([key.trim(), looseValue(value)]);
    else unread ??= /^[^#\s].*/m.exec(entry)?.[0];
  }
  return { fields: Object.fromEntries(fields), unread };
}

/** `bodyStart` is 0 if the text has no front matter, or what stands between its rules is not shaped like any. */
export function splitFrontMatter(text: string): { metadata: Metadata; bodyStart: number; notice?: string } {
  const match = FRONT_MATTER.exec(text.slice(0, MOST_LENGTH));
  if (!match) return { metadata: {}, bodyStart: 0 };
  const [whole, yaml, toml = ""] = match;
  const parse = yaml === undefined ? parseToml : parseYaml;
  // To YAML these tags are a comment.
  const source = yaml?.replace(/^(tags?:[ \t]+)(#[^\s"][^"\n]*)$/im, '$1"$2"') ?? toml;
  const strict = attempt(parse, source);
  if (!strict && !OPENS_WITH_FIELD.test(source)) return { metadata: {}, bodyStart: 0 };
  const { fields, unread } = strict ? { fields: strict, unread: undefined } : parseLoosely(parse, source);
  const notice = unread && `a line of its front matter is not "name: value", so is only text: ${unread.slice(0, 60)}`;
  return { metadata: Object.fromEntries(flatten(fields, "", 0)), bodyStart: whole.length, notice };
}
