/** YAML front matter between `---` lines, or TOML between `+++` lines, as metadata. */
import type { Metadata } from "./types.ts";

/** Longer than this, it is a document between two rules. The bound also caps the parser's work. */
const MOST_LENGTH = 32_768;
const MOST_DEPTH = 8;
const FRONT_MATTER = /^\n*(?:---[ \t]*\n((?:.*\n)*?)(?:---|\.\.\.)|\+\+\+[ \t]*\n((?:.*\n)*?)\+\+\+)[ \t]*(?:\n|$)/;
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

/** Nested names are joined by dots. */
function flatten(fields: object, prefix: string, depth: number): [string, string | string[]][] {
  return Object.entries(fields).flatMap(([key, value]: [string, unknown]): [string, string | string[]][] => {
    const name = prefix + key;
    if (Array.isArray(value) || name.startsWith("list:")) {
      return [[`list:${name.replace(/^list:/, "")}`, [value].flat().flatMap((item) => scalar(item) ?? [])]];
    }
    const text = scalar(value);
    if (text !== undefined) return [[name, text]];
    return value && typeof value === "object" && depth < MOST_DEPTH ? flatten(value, `${name}.`, depth + 1) : [];
  });
}

function parse(yaml: string | undefined, toml: string): unknown {
  try {
    return yaml === undefined ? parseToml(toml) : parseYaml(yaml);
  } catch {
    return undefined;
  }
}

/** Malformed front matter gives no metadata. `bodyStart` is 0 if the text has none, or it is not even shaped like it. */
export function splitFrontMatter(text: string): { metadata: Metadata; bodyStart: number } {
  const match = FRONT_MATTER.exec(text.slice(0, MOST_LENGTH));
  if (!match) return { metadata: {}, bodyStart: 0 };
  const [whole, yaml, toml = ""] = match;
  const fields = parse(yaml, toml);
  if (fields && typeof fields === "object" && !Array.isArray(fields)) {
    return { metadata: Object.fromEntries(flatten(fields, "", 0)), bodyStart: whole.length };
  }
  // Its last line must not be taken for a heading that the closing dashes underline.
  return { metadata: {}, bodyStart: /^[\w-]+ ?[:=]/.test(yaml ?? toml) ? whole.length : 0 };
}
