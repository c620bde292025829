/** Cuts code along its syntax tree: parse, find the definitions (outline.ts), give them spans (layout.ts). */
import { splitSpan } from "../split.ts";
import type { Span } from "../types.ts";
import { layOut } from "./layout.ts";
import { type Definition, outline } from "./outline.ts";
import { withTree } from "./parse.ts";

function absorbBlanks(text: string, spans: Span[]): Span[] {
  const kept: Span[] = [];
  for (const span of spans) {
    const last = kept.at(-1);
    if (!text.slice(span.start, span.end).trim()) {
      if (last) last.end = span.end;
    } else kept.push(last ? span : { ...span, start: 0 });
  }
  return kept.length > 0 || !text ? kept : [{ start: 0, end: text.length }];
}

function listDefinitions(spans: Span[], definitions: Definition[]): Span[] {
  const names = definitions.filter(({ kind }) => kind !== "extension").sort((a, b) => b.nameStart - a.nameStart);
  return spans.map((span) => {
    const defines = new Set<string>();
    let symbol = span.symbol;
    for (let next = names.at(-1); next && next.nameStart < span.end; next = names.at(-1)) {
      defines.add(next.symbol);
      const fillsSpan = next.end <= span.end && (next.end - next.lead) * 1.5 > span.end - span.start;
      if (fillsSpan) symbol ??= next.symbol;
      names.pop();
    }
    return defines.size > 0 ? { ...span, symbol, defines: [...defines] } : span;
  });
}

/** Spans that tile `text`. Code without a grammar, or that cannot be parsed in time, is cut like plain text. */
export async function cutCode(text: string, language: string, path: string): Promise<Span[]> {
  const spans = await withTree(text, language, path, (root, rules) => {
    const definitions = outline(root, text, rules, language);
    return listDefinitions(absorbBlanks(text, layOut(root, text, definitions)), definitions);
  });
  return spans ?? absorbBlanks(text, splitSpan(text, { start: 0, end: text.length }));
}
