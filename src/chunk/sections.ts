/** Packs a document's blocks into spans: a section never shares a span with the next, and carries its heading path. */
import { CHUNK_TOKENS, estimateTokens } from "./size.ts";
import { splitSpan } from "./split.ts";
import type { Span } from "./types.ts";

/** A block runs from its start to the next block's, so that blank lines trail the text before them. */
export type Block = { start: number } & (
  | { kind: "heading"; level: number; title: string }
  /** Front matter, or a label: it belongs to what follows. */
  | { kind: "preamble" }
  | { kind: "prose" }
  /** Code or a table, which stays whole if it can. `context` goes with every piece of it but the first. */
  | { kind: "whole"; context?: string }
);

/** How far a chunk may grow to keep code or a table in one piece. */
export const WHOLE_TOKENS = Math.round(CHUNK_TOKENS * 1.6);
/** Text this short says little alone, so it opens the long block after it. */
const LEAD_IN_TOKENS = CHUNK_TOKENS / 4;
/** Labels are repeated in every span under them, so their length is bounded. */
const LABEL_LENGTH = 160;
const CONTEXT_LENGTH = 400;

function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

export function joinPath(titles: string[]): string | undefined {
  const shown = titles.filter(Boolean).map((title) => shorten(title, LABEL_LENGTH));
  return shown.join(" > ") || undefined;
}

export function asContext(text: string): string {
  return shorten(text, CONTEXT_LENGTH);
}

/** Joins each span that is only whitespace to a neighbour. A blank text has no spans. */
export function absorbBlanks(text: string, spans: Span[]): Span[] {
  const kept: Span[] = [];
  for (const span of spans) {
    const last = kept.at(-1);
    if (/\S/.test(text.slice(span.start, span.end))) kept.push({ ...span, start: last?.end ?? spans[0]?.start ?? 0 });
    else if (last) last.end = span.end;
  }
  return kept;
}

export function cutPlainText(text: string): Span[] {
  return absorbBlanks(text, splitSpan(text, { start: 0, end: text.length }));
}

/** Splits a block that is too long, together with its lead-in, which is never left as a piece of its own. */
function splitBlock(text: string, span: Span, block: Block): Span[] {
  const pieces = splitSpan(text, span);
  const [first, second] = pieces;
  if (first && second && first.end <= block.start) pieces.splice(0, 2, { ...first, end: second.end });
  if (block.kind !== "whole" || !block.context) return pieces;
  const context = asContext(block.context);
  return pieces.map((piece) => (piece.start > block.start ? { ...piece, context } : piece));
}

/** `pages` holds offsets that no span may cross; a block must start at each. */
export function cutSections(text: string, blocks: Block[], pages: number[] = []): Span[] {
  const pageStarts = new Set(pages);
  const spans: Span[] = [];
  let headings: { level: number; title: string }[] = [];
  let headerPath: string | undefined;
  // What has been gathered for the next span: where it starts, its size, and whether it is more than headings.
  let start = 0;
  let tokens = 0;
  let hasBody = false;
  const close = (end: number, pieces: Span[] = [{ start, end, headerPath }]) => {
    for (const piece of pieces) if (piece.end > piece.start) spans.push(piece);
    [start, tokens, hasBody] = [end, 0, false];
  };

  for (const [index, block] of blocks.entries()) {
    const end = blocks[index + 1]?.start ?? text.length;
    const size = estimateTokens(text, block.start, end);
    const isBody = block.kind === "prose" || block.kind === "whole";
    const isLeadIn = isBody && tokens <= (hasBody ? LEAD_IN_TOKENS : CHUNK_TOKENS / 2);
    const limit = block.kind === "whole" ? WHOLE_TOKENS : CHUNK_TOKENS;
    const overflows = tokens + size > CHUNK_TOKENS && !isLeadIn;
    const crowdsWhole = block.kind === "whole" && hasBody && size <= limit && tokens + size > limit;
    if (pageStarts.has(block.start) || (hasBody && !isBody) || overflows || crowdsWhole) close(block.start);
    if (block.kind === "heading") {
      headings = [...headings.filter(({ level }) => level < block.level), block];
      headerPath = joinPath(headings.map(({ title }) => title));
    }
    if (size > limit) {
      close(end, splitBlock(text, { start, end, headerPath }, block));
    } else {
      tokens += size;
      hasBody ||= isBody;
    }
  }
  close(text.length);
  return absorbBlanks(text, spans);
}
