/** JSON, also with comments or a value on each line. It is scanned, not parsed, so a broken file is still cut well. */
import { createScanner } from "jsonc-parser";
import { cutAtKeys, type Key, MOST_KEY_DEPTH } from "../chunk/keys.ts";
import { asContext } from "../chunk/sections.ts";
import type { Document } from "./types.ts";

export function findKeys(text: string, file: string): Key[] {
  const isLines = /\.(?:jsonl|ndjson)$/i.test(file);
  const keys: Key[] = [];
  // The current key or item number in each open container. A file of lines is a list without brackets.
  const path: Key["path"] = isLines ? [-1] : [];
  const outermost = path.length;
  const scanner = createScanner(text, true);
  let expectsEntry = isLines;
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const start = scanner.getTokenOffset();
    const first = text[start];
    if (first === "}" || first === "]") {
      if (path.length > outermost) path.pop();
      expectsEntry = isLines && path.length === outermost;
      continue;
    }
    const current = path.at(-1);
    if (expectsEntry && current !== undefined) {
      path[path.length - 1] = typeof current === "number" ? current + 1 : scanner.getTokenValue();
      if (path.length <= MOST_KEY_DEPTH) keys.push({ start, path: [...path] });
    }
    if (first === "{" || first === "[") path.push(first === "{" ? "" : -1);
    expectsEntry = first === "{" || first === "[" || first === ",";
  }
  return keys;
}

/** Many programs write "café" as "caf\u00e9", which no query would match. Nor would a word behind a colour code. */
function escapedWords(json: string): string | undefined {
  if (!json.includes("\\u")) return undefined;
  const words = json
    .replace(/(\\u001b)\[[\d;]{0,30}[mK]/gi, "$1")
    .replace(/\\[^u]/g, " ")
    .split(/[^\w\\]+/)
    .filter((word) => word.includes("\\u"));
  const spelled = words
    .join(" ")
    .replace(/\\u([\da-f]{4})/gi, (_escape, code) => String.fromCharCode(Number.parseInt(code, 16)));
  return asContext(spelled.replace(/\p{Cc}/gu, " ").toWellFormed()) || undefined;
}

export function readJson(text: string, path: string): Document {
  const keys = findKeys(text, path);
  const spans = cutAtKeys(text, keys).map((span) => ({
    ...span,
    context: escapedWords(text.slice(span.start, span.end)),
  }));
  return { type: "text", language: "json", text, spans, metadata: {} };
}
