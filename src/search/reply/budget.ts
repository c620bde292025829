/** Fits hits to a budget of tokens: whole definitions where there is room, and neighbours as one. */
import { estimateTokens } from "../../chunk/size.ts";
import type { Query } from "../query/query.ts";
import { focus } from "./focus.ts";
import { type Hit, isPartial, placedPieces } from "./hit.ts";

/** Neighbours merge, so this many more hits are ranked than are wanted. */
export const SPARE_HITS = 3;
/** Less than this is a scrap, unless it is all that the answer would hold. */
const LEAST_USEFUL_TOKENS = 30;
/** When not all hits fit, prose after the first few shares what is left, which makes room for more of them. */
const NARROWED = { afterHits: 4, leastTokens: 80 };
/** Beside the first, a hit is worth its whole definition from this share of the first's score up. */
const LEADING_SHARE = 0.3;
/** A neighbour under this share of a hit's score stays apart, if a blank line lies between them. */
const NEIGHBOUR_SHARE = 0.25;

function tokensOf(hits: Hit[]): number {
  return hits.reduce((sum, { content }) => sum + estimateTokens(content), 0);
}

function inOneFile(a: Hit, b: Hit): boolean {
  return a.file === b.file && a.project === b.project && a.page === b.page;
}

function inOneDefinition(a: Hit, b: Hit): boolean {
  return inOneFile(a, b) && a.enclosing !== undefined && a.enclosing.start_line === b.enclosing?.start_line;
}

/** A hit that was cut has no pieces, and joins nothing. */
function belongTogether(better: Hit, other: Hit): boolean {
  const ids = (hit: Hit) => [hit.pieces[0]?.id ?? Number.NaN, hit.pieces.at(-1)?.id ?? Number.NaN] as const;
  const [[first, last], [otherFirst, otherLast]] = [ids(better), ids(other)];
  if (!inOneFile(better, other) || !(otherFirst <= last + 1 && first <= otherLast + 1)) return false;
  if ((otherFirst <= last && first <= otherLast) || inOneDefinition(better, other)) return true;
  // A hit can name only one definition that it is part of.
  if (isPartial(better) || isPartial(other)) return false;
  return (
    (other.start_line <= better.end_line + 1 && better.start_line <= other.end_line + 1) ||
    (better.symbol === other.symbol && better.header_path === other.header_path) ||
    (better.type === "code" && other.score >= better.score * NEIGHBOUR_SHARE)
  );
}

/** The hit grown by pieces that adjoin or overlap its own. */
function withPieces(hit: Hit, more: Hit["pieces"]): Hit {
  const pieces = new Map([...hit.pieces, ...more].map((piece) => [piece.id, piece]));
  return { ...hit, ...placedPieces([...pieces.values()].sort((a, b) => a.id - b.id)) };
}

/** Each hit joined with those of its neighbours that rank below it. */
function merged(hits: Hit[]): Hit[] {
  for (const [at, better] of hits.entries()) {
    const other = hits.slice(at + 1).find((later) => belongTogether(better, later));
    if (!other) continue;
    const joined = { ...withPieces(better, other.pieces), copies: undefined };
    return merged(hits.with(at, joined).filter((hit) => hit !== other));
  }
  return hits;
}

/** The hits with the one at `at` as its whole definition, if that fits. */
function withWhole(hits: Hit[], at: number, tokens: number): Hit[] {
  const hit = hits[at];
  if (!hit?.enclosing?.pieces || hit.pieces.length === 0) return hits;
  const whole = withPieces(hit, hit.enclosing.pieces);
  const holds = (other: Hit) =>
    other !== hit && inOneFile(hit, other) && other.start_line >= whole.start_line && other.end_line <= whole.end_line;
  const widened = merged(hits.with(at, whole).filter((other, index) => index <= at || !holds(other)));
  return tokensOf(widened) <= tokens ? widened : hits;
}

/** At most `count` hits, in order, and those that were left out. The hit that crosses the budget is cut to fit. */
export function fitToBudget(
  hits: Hit[],
  query: Query,
  tokens: number,
  count = hits.length,
): { kept: Hit[]; left: Hit[] } {
  const allFit = tokensOf(hits.slice(0, count)) <= tokens;
  let kept: Hit[] = [];
  const left: Hit[] = [];
  for (const [at, hit] of hits.entries()) {
    const together = merged([...kept, hit]);
    if (together.length + left.length > count) continue;
    const room = tokens - tokensOf(kept);
    const share = Math.max(
      NARROWED.leastTokens,
      Math.floor(room / Math.max(1, Math.min(count - kept.length, hits.length - at))),
    );
    const own = hit.type !== "code" && at >= NARROWED.afterHits && !allFit ? Math.min(room, share) : room;
    if (tokensOf(together) - tokensOf(kept) <= own) kept = at === 0 ? withWhole(together, 0, tokens) : together;
    else if (at === 0 || room >= LEAST_USEFUL_TOKENS) kept.push({ ...focus(hit, query, own), pieces: [] });
    else left.push(hit);
  }
  const best = hits[0]?.score ?? 0;
  for (let at = 1; (kept[at]?.score ?? -1) >= best * LEADING_SHARE; at++) kept = withWhole(kept, at, tokens);
  return { kept, left };
}
