/** TOML, cut at its tables and keys. */
import { cutAtKeys, type Key, MOST_KEY_DEPTH } from "../chunk/keys.ts";
import { linesOf } from "../chunk/lines.ts";
import type { Document } from "./types.ts";

const NAME = /"[^"]*"|'[^']*'|[\p{L}\p{N}_-]+/gu;
const TABLE = /^\[(\[?)([^[\],]{1,300})\]\]?\s*(?:#|$)/;
const ASSIGNMENT = /^((?:"[^"]{0,200}"|'[^']{0,200}'|[\p{L}\p{N}_. \t-]){1,200})=/u;

function namesIn(dotted: string): string[] {
  return (dotted.match(NAME) ?? []).slice(0, MOST_KEY_DEPTH).map((name) => name.replace(/^["']|["']$/g, ""));
}

export function findKeys(text: string): Key[] {
  const keys: Key[] = [];
  const itemCounts = new Map<string, number>();
  let table: Key["path"] = [];
  let openQuotes: string | undefined;
  for (const { text: line, start } of linesOf(text)) {
    const content = line.trimStart();
    if (!openQuotes) {
      if (content.startsWith("#")) continue;
      const [, isItem, header] = TABLE.exec(content) ?? [];
      const name = ASSIGNMENT.exec(content)?.[1];
      if (header) {
        const count = itemCounts.get(header) ?? 0;
        itemCounts.set(header, count + 1);
        table = isItem ? [...namesIn(header), count] : namesIn(header);
      }
      if (header || name) keys.push({ start, path: [...table, ...namesIn(name ?? "")] });
    }
    for (const quotes of content.match(/"""|'''/g) ?? []) {
      if (!openQuotes) openQuotes = quotes;
      else if (quotes === openQuotes) openQuotes = undefined;
    }
  }
  return keys;
}

export function readToml(text: string): Document {
  return { type: "text", language: "toml", text, spans: cutAtKeys(text, findKeys(text)), metadata: {} };
}
