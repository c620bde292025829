import { CHUNK_TOKENS, estimateTokens, reach } from "./size.ts";
import type { Span } from "./types.ts";

/** Places to cut, best first: after a paragraph, a line, a sentence, a clause, a word. */
const BREAKS = [/\n[ \t]*\n/g, /\n/g, /[.!?]["')\]]?\s|[。！？]/g, /[,;:]\s|[，；、]/g, /\s/g];

/** A better kind of break wins only if it leaves the piece at least this full. */
const LEAST_FILL = 0.4;

function lastBreak(window: string, pattern: RegExp): number {
  let last = 0;
  for (const match of window.matchAll(pattern)) last = match.index + match[0].length;
  return last;
}

/** The best end for a piece that begins at `start` and must end by `limit`. */
export function bestCut(text: string, start: number, limit: number): number {
  const window = text.slice(start, limit);
  for (const pattern of BREAKS) {
    const cut = lastBreak(window, pattern);
    if (cut > 0 && cut >= window.length * LEAST_FILL) return start + cut;
  }
  // Two more units let the segmenter see whether the character at the limit continues the one before it.
  const character = new Intl.Segmenter().segment(text.slice(start, limit + 2)).containing(window.length);
  return character?.index ? start + character.index : limit;
}

/** Cuts a span at its most natural breaks into pieces that fit. The pieces tile it and keep its labels. */
export function splitSpan(text: string, span: Span, tokens = CHUNK_TOKENS): Span[] {
  const pieces: Span[] = [];
  for (let start = span.start; start < span.end; ) {
    let end = reach(text, start, span.end, tokens);
    if (end < span.end) {
      // Halving the last stretch avoids a full piece followed by a scrap.
      const scrapFollows = reach(text, end, span.end, tokens / 4) === span.end;
      if (scrapFollows) end = reach(text, start, span.end, estimateTokens(text, start, span.end) * 0.65);
      end = bestCut(text, start, end);
    }
    pieces.push({ ...span, start, end, defines: pieces.length === 0 ? span.defines : undefined });
    start = end;
  }
  return pieces;
}
