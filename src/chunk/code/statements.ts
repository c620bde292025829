/** Cuts a long stretch of code at the line breaks that lie highest in its syntax tree. */
import type { Node } from "web-tree-sitter";
import { CHUNK_TOKENS, estimateTokens, reach } from "../size.ts";
import { bestCut, splitSpan } from "../split.ts";
import type { Span } from "../types.ts";

/** A better place wins only if it leaves the piece at least this full. */
const LEAST_FILL = 0.35;

/** A longer stretch is data, and asking the tree about each of its lines can take quadratic time. */
const MAX_CHARACTERS = 60_000;

const CONTINUES = /^(?:[)\]}{.]|(?:end|else|elif|elsif|fi|done|esac|except|finally|catch|rescue|ensure)\b)/;
const INTRODUCES = /^(?:\/[/*]|\*|#|@)/;

/** The larger the smallest node that spans a line break, the less a cut there tears. */
function merit(root: Node, before: string, after: string, end: number, next: number): number {
  const spanning = root.descendantForIndex(end - 1, next + 1) ?? root;
  const size = spanning.endIndex - spanning.startIndex;
  return CONTINUES.test(after) || INTRODUCES.test(before) ? -1 / (size + 1) : size;
}

function bestLineStart(root: Node, text: string, start: number, limit: number): number | undefined {
  let best: { at: number; merit: number } | undefined;
  let before = "";
  let end = start;
  let at = start;
  let blankAbove = false;
  // The line that holds the limit is read too, since the cut may fall at its start.
  for (const line of text.slice(start, limit + 80).split("\n")) {
    if (at > limit) break;
    const content = line.trim();
    if (content) {
      const next = at + line.indexOf(content);
      if (before && at - start >= (limit - start) * LEAST_FILL) {
        const worth = merit(root, before, content, end, next) + (blankAbove ? 0.5 : 0);
        if (!best || worth >= best.merit) best = { at, merit: worth };
      }
      before = content;
      end = next + content.length;
    }
    blankAbove = !content;
    at += line.length + 1;
  }
  return best?.at;
}

export function splitBetweenStatements(root: Node, text: string, span: Span): Span[] {
  if (span.end - span.start > MAX_CHARACTERS) return splitSpan(text, span);
  const pieces: Span[] = [];
  for (let start = span.start; start < span.end; ) {
    let end = reach(text, start, span.end, CHUNK_TOKENS);
    if (end < span.end) {
      const scrapFollows = reach(text, end, span.end, CHUNK_TOKENS / 4) === span.end;
      if (scrapFollows) end = reach(text, start, span.end, estimateTokens(text, start, span.end) * 0.75);
      end = bestLineStart(root, text, start, end) ?? bestCut(text, start, end);
    }
    pieces.push({ ...span, start, end });
    start = end;
  }
  return pieces;
}
