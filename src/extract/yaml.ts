/** YAML, read by its indentation alone: that is fast, and works on templates that no parser accepts. */
import { cutAtKeys, type Key, MOST_KEY_DEPTH } from "../chunk/keys.ts";
import { linesOf } from "../chunk/lines.ts";
import type { Document } from "./types.ts";

const KEY = /^(?:"([^"]{0,200})"|'([^']{0,200})'|([^\s#"'[{].{0,200}?)) ?:(?:[ \t]+|$)/;
const DOCUMENT_START = /^---(?:\s|$)/;
/** A value that is more than an anchor, a tag or a comment: deeper lines continue it, whatever they look like. */
const HAS_VALUE = /^(?:[&!]\S*\s+){0,2}[^\s#&!]/;

export function findKeys(text: string): Key[] {
  const keys: Key[] = [];
  let open: { indent: number; step: string | number }[] = [];
  let documents = 0;
  let valueIndent = Number.POSITIVE_INFINITY;
  const enter = (start: number, indent: number, name?: string) => {
    const sibling = open.find((entry) => entry.indent === indent && typeof entry.step === "number")?.step;
    // A list may stand at the same indentation as its key.
    open = open.filter(
      (entry) =>
        entry.indent < indent || (name === undefined && entry.indent === indent && typeof entry.step === "string"),
    );
    if (open.length >= MOST_KEY_DEPTH) return;
    open.push({ indent, step: name ?? (typeof sibling === "number" ? sibling + 1 : 0) });
    keys.push({ start, path: [documents, ...open.map((entry) => entry.step)] });
  };
  for (const { text: line, start } of linesOf(text)) {
    let indent = line.search(/\S/);
    if (indent < 0 || indent > valueIndent || line[indent] === "#") continue;
    valueIndent = Number.POSITIVE_INFINITY;
    if (DOCUMENT_START.test(line)) {
      if (keys.length > 0) keys.push({ start, path: [++documents] });
      open = [];
      continue;
    }
    const dash = /^-(?: +|$)/.exec(line.slice(indent))?.[0];
    if (dash) enter(start, indent);
    const content = line.slice(indent + (dash?.length ?? 0));
    const key = KEY.exec(content);
    if (key) {
      indent += dash?.length ?? 0;
      enter(start, indent, key[1] ?? key[2] ?? key[3]);
    }
    if ((key || dash) && HAS_VALUE.test(content.slice(key?.[0].length))) valueIndent = indent;
  }
  // Documents are numbered only if there are several.
  return documents > 0 ? keys : keys.map(({ start, path }) => ({ start, path: path.slice(1) }));
}

export function readYaml(text: string): Document {
  return { type: "text", language: "yaml", text, spans: cutAtKeys(text, findKeys(text)), metadata: {} };
}
