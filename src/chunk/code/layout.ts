/** Decides which definitions get spans of their own, and where those begin and end. */
import type { Node } from "web-tree-sitter";
import { CHUNK_TOKENS, reach } from "../size.ts";
import type { Span } from "../types.ts";
import { type Definition, holdsMembers, isFunction } from "./outline.ts";
import { splitBetweenStatements } from "./statements.ts";

/** A function a little over the limit reads better whole than in two. */
const WHOLE_FUNCTION_TOKENS = CHUNK_TOKENS * 1.3;
/** From this size up, a value, a declaration or a nested function stands alone. */
const NOTABLE_TOKENS = 70;
/** How far from a definition its line may begin or end. Past that (minified code) it is not cut out. */
const MAX_MARGIN = 200;

/** The rest of a line, then any lines that are blank or only close something. */
const TAIL = /^.*(?:\r?\n|$)(?:[ \t]*(?:[)\]};,]+(?: *\/\/.*)?|end|fi|#\s*endif\b.*)?[ \t\r]*(?:\n|$)){0,12}/;
/** `private:`, `#if X`, `impl A {`: too little to find or to read without what follows. */
const SCRAP_TOKENS = 12;

/** Spans that tile `whole`, which holds the definitions. */
export function layOut(root: Node, text: string, definitions: Definition[], whole: Span): Span[] {
  const children = Map.groupBy(definitions, (definition) => definition.parent);
  const spans: Span[] = [];
  const fits = (start: number, end: number, tokens: number) => reach(text, start, end, tokens) === end;

  function standsAlone({ kind, lead, end, bodyStart, local, parent }: Definition): boolean {
    const member = !local && (!parent || holdsMembers(parent.kind));
    return (member && bodyStart !== undefined) || (kind !== "variant" && !fits(lead, end, NOTABLE_TOKENS));
  }

  /** The whole lines of a definition within `from` to `to`, unless it shares its first with something before. */
  function linesOf(definition: Definition, from: number, to: number): Span | undefined {
    const margin = Math.max(0, definition.lead - MAX_MARGIN);
    const lineBreak = text.slice(margin, definition.lead).lastIndexOf("\n");
    const start = margin + lineBreak + 1;
    if (start < from || (lineBreak === -1 && margin > 0) || definition.end > to) return undefined;
    const last = definition.end - (text[definition.end - 1] === "\n" ? 1 : 0);
    const after = text.slice(last, Math.min(to, last + MAX_MARGIN));
    let tail = TAIL.exec(after)?.[0] ?? "";
    if (last + tail.length < to) tail = tail.slice(0, tail.lastIndexOf("\n") + 1);
    return { start, end: last + tail.length, symbol: definition.symbol };
  }

  function fill(span: Span): void {
    for (const piece of splitBetweenStatements(root, text, span)) spans.push(piece);
  }

  function place(span: Span, owner: Definition | undefined): void {
    const members = children.get(owner) ?? [];
    if (owner) {
      const hasMethods = holdsMembers(owner.kind) && members.some((member) => member.bodyStart !== undefined);
      const limit = isFunction(owner.kind) ? WHOLE_FUNCTION_TOKENS : CHUNK_TOKENS;
      if (!hasMethods && fits(span.start, span.end, limit)) return void spans.push(span);
    }
    const headEnd = owner ? owner.start + 1 : 0;
    let at = span.start;
    let previous: Definition | undefined;
    for (const member of members) {
      const inHead = owner && member.start < (owner.bodyStart ?? owner.nameStart);
      const lines = !inHead && standsAlone(member) && linesOf(member, Math.max(at, headEnd), span.end);
      if (!lines) {
        previous = member;
        continue;
      }
      const defines = (previous && previous.start >= at) || (at === span.start && owner && owner.kind !== "extension");
      const scrapTokens = owner?.kind === "extension" ? SCRAP_TOKENS * 3 : SCRAP_TOKENS;
      const isScrap = (owner || at > 0) && fits(at, lines.start, scrapTokens);
      const isShebang = at === 0 && text.startsWith("#!") && text.indexOf("\n") + 1 === lines.start;
      if (!defines && (isScrap || isShebang)) lines.start = at;
      fill({ ...span, start: at, end: lines.start });
      place(lines, member);
      at = lines.end;
    }
    fill({ ...span, start: at });
  }

  place(whole, undefined);
  return spans;
}
