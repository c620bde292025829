/** BM25 costs about a microsecond a match, and a common word has thousands. This picks the matches worth that. */
import { inScope, type Scope } from "../../store/chunk-id.ts";
import { TopK } from "../../store/top-k.ts";

export interface Clue {
  /** The ids of the chunks that have it, ascending. */
  holders: number[];
  rarity: number;
}

/** The `size` chunks in scope whose clues are the rarest in sum, and any that tie with the last. Ascending. */
export function preselect(clues: Clue[], scope: Scope, size: number): number[] {
  const cursors = clues.map(({ holders, rarity }) => ({ holders, rarity, at: 0 }));
  const best = new TopK(size);
  for (let chunk = -1; chunk !== Number.POSITIVE_INFINITY; ) {
    let [score, next] = [0, Number.POSITIVE_INFINITY];
    for (const cursor of cursors) {
      if (cursor.holders[cursor.at] === chunk) {
        score += cursor.rarity;
        cursor.at++;
      }
      next = Math.min(next, cursor.holders[cursor.at] ?? next);
    }
    if (score > 0 && inScope(scope, chunk)) best.offer(chunk, score);
    chunk = next;
  }
  return best.ids();
}
