/** The head of a ranking as hits. */
import { outlineBySymbol } from "../../store/outlines.ts";
import type { Store } from "../../store/store.ts";
import type { Ranking } from "../rank/ranked.ts";
import { enclosingOf, type Hit, toHit } from "./hit.ts";

const MOST_COPIES_NAMED = 5;

/**
 * The first `limit` places, scored from 0 to 1. Further parts of a definition come along without counting, and equal
 * passages are shown once.
 */
export function hitsOf(store: Store, { order, confidence }: Ranking, limit: number): Hit[] {
  const found = new Map<string, Hit>();
  const places = new Set<string>();
  const outlines = new Map<number, ReturnType<typeof outlineBySymbol>>();
  let best: number | undefined;
  for (const ranked of order) {
    best ??= ranked.value || 1;
    const hit = toHit(ranked, (confidence * ranked.value) / best);
    const same = found.get(hit.content);
    if (same) same.copies = [...(same.copies ?? []), `${hit.file}:${hit.start_line}`].slice(0, MOST_COPIES_NAMED);
    if (same || !hit.content) continue;
    const { id } = ranked.file;
    if (hit.symbol)
      hit.enclosing = enclosingOf(
        store,
        id,
        outlines.getOrInsertComputed(id, () => outlineBySymbol(store, id))(hit.symbol),
        hit,
      );
    if (places.add(hit.enclosing ? `${id} ${hit.enclosing.start_line}` : String(ranked.chunk.id)).size > limit) break;
    found.set(hit.content, hit);
  }
  return [...found.values()];
}
