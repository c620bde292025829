/** Cuts code along its syntax tree: parse, find the definitions (outline.ts), give them spans (layout.ts). */

import type { Node } from "web-tree-sitter";
import { absorbBlanks, cutPlainText } from "../sections.ts";
import { splitSpan } from "../split.ts";
import type { Span } from "../types.ts";
import { isComponent, scriptsOf } from "./components.ts";
import { layOut } from "./layout.ts";
import { type Definition, outline } from "./outline.ts";
import { withTree } from "./parse.ts";

function listDefinitions(spans: Span[], definitions: Definition[]): Span[] {
  const names = definitions.filter(({ kind }) => kind !== "extension").sort((a, b) => b.nameStart - a.nameStart);
  return spans.map((span) => {
    const own: Definition[] = [];
    let symbol = span.symbol;
    for (let next = names.at(-1); next && next.nameStart < span.end; next = names.at(-1)) {
      own.push(next);
      const fillsSpan = next.end <= span.end && (next.end - next.lead) * 1.5 > span.end - span.start;
      if (fillsSpan) symbol ??= next.symbol;
      names.pop();
    }
    const defines = [...new Set(own.map((definition) => definition.symbol))];
    return own.length > 0 ? { ...span, symbol, defines, definitions: own } : span;
  });
}

/** A component's scripts, each with the lines of its tags, are cut as code, and the markup around them as text. */
function layOutComponent(root: Node, text: string, language: string, definitions: Definition[]): Span[] {
  const spans: Span[][] = [];
  let at = 0;
  for (const script of scriptsOf(text, language)) {
    const start = Math.max(at, text.lastIndexOf("\n", script.start - 2) + 1);
    const end = Math.max(start, text.indexOf("\n", script.end) + 1 || text.length);
    const own = definitions.filter((definition) => start <= definition.start && definition.start < end);
    spans.push(splitSpan(text, { start: at, end: start }), layOut(root, text, own, { start, end }));
    at = end;
  }
  return [...spans.flat(), ...splitSpan(text, { start: at, end: text.length })];
}

/** Spans that tile `text`. Code without a grammar, or that cannot be parsed in time, is cut like plain text. */
export async function cutCode(text: string, language: string, path: string): Promise<Span[]> {
  if (/^\s+$/.test(text)) return [{ start: 0, end: text.length }];
  const spans = await withTree(text, language, path, (root, rules) => {
    const definitions = outline(root, text, rules, language);
    const laidOut = isComponent(language)
      ? layOutComponent(root, text, language, definitions)
      : layOut(root, text, definitions, { start: 0, end: text.length });
    return listDefinitions(absorbBlanks(text, laidOut), definitions);
  });
  return spans ?? cutPlainText(text);
}
