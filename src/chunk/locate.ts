import type { Chunk, Span } from "./types.ts";

export function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

export function countCodePoints(text: string): number {
  return text.length - (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
}

/** Gives spans that tile `text` their text, line, offset and page. `pages` holds the offset at which each page begins. */
export function locateChunks(text: string, spans: Span[], pages?: number[]): Chunk[] {
  let line = 1;
  let offset = 0;
  let page = 0;
  return spans.map((span) => {
    while ((pages?.[page] ?? Number.POSITIVE_INFINITY) <= span.start) page++;
    const chunk = { ...span, text: text.slice(span.start, span.end), line, offset, page: page || undefined };
    line += countLineBreaks(chunk.text);
    offset += countCodePoints(chunk.text);
    return chunk;
  });
}
