/** Cuts code along its syntax tree: parse, find the definitions (outline.ts), give them spans (layout.ts). */
import { absorbBlanks, cutPlainText } from "../sections.ts";
import type { Span } from "../types.ts";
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

/** Spans that tile `text`. Code without a grammar, or that cannot be parsed in time, is cut like plain text. */
export async function cutCode(text: string, language: string, path: string): Promise<Span[]> {
  if (/^\s+$/.test(text)) return [{ start: 0, end: text.length }];
  const spans = await withTree(text, language, path, (root, rules) => {
    const definitions = outline(root, text, rules, language);
    return listDefinitions(absorbBlanks(text, layOut(root, text, definitions)), definitions);
  });
  return spans ?? cutPlainText(text);
}
