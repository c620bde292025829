/** Hits as a reply gives them. */
import { estimateTokens } from "../../chunk/size.ts";
import { counted } from "../../runtime/wording.ts";
import { type Hit, isPartial } from "../../search/reply/hit.ts";

const MOST_PLACES_NAMED = 5;

export function rounded(value: number): number {
  return Math.round(value * 1000) / 1000;
}

/** `line_start` and `line_end` are the Python tool's names for the same lines. */
export function present(hit: Hit, withContent: boolean, explained: boolean | undefined) {
  const { content, explain = {}, pieces: _, enclosing, ...fields } = hit;
  const outer = isPartial(hit) ? enclosing : undefined;
  return {
    ...fields,
    line_start: hit.start_line,
    line_end: hit.end_line,
    part_of: outer && { start_line: outer.start_line, end_line: outer.end_line },
    signature: outer?.signature,
    explain: explained
      ? Object.fromEntries(Object.entries(explain).map(([name, value]) => [name, rounded(value)]))
      : undefined,
    content: withContent ? content : undefined,
  };
}

/** As many of the first hits as a caller with this limit can take in one reply. */
export function withinReply<T>(hits: T[], replyTokens: number | undefined): T[] {
  if (replyTokens === undefined) return hits;
  let left = replyTokens;
  return hits.filter((hit, at) => {
    left -= estimateTokens(JSON.stringify(hit));
    return left >= 0 || at === 0;
  });
}

/** Names the hits that there was no room for. */
export function leftOut(hits: Pick<Hit, "file" | "start_line" | "end_line">[], cure: string): string[] {
  if (hits.length === 0) return [];
  const places = hits
    .slice(0, MOST_PLACES_NAMED)
    .map(({ file, start_line, end_line }) => `${file}:${start_line}-${end_line}`);
  const more = hits.length > places.length ? ", …" : "";
  return [`Cut to fit: no room for ${counted(hits.length, "more hit")} (${places.join(", ")}${more}); ${cure}`];
}
