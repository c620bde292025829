/** The query's terms, and which chunks hold them. */
import type { Phrase } from "../../store/keywords.ts";

export interface Term {
  phrase: Phrase;
  /** Inverse document frequency. */
  rarity: number;
  /** The ids of the project's chunks that hold it, ascending. */
  holders: number[];
}

export function isIn({ holders: ids }: Term, id: number): boolean {
  let [low, high] = [0, ids.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ids[middle] ?? 0) < id) low = middle + 1;
    else high = middle;
  }
  return ids[low] === id;
}

export function termFrom(phrase: Phrase, holders: number[], chunks: number): Term {
  // A word that occurs nowhere says no more than one that occurs once.
  const count = Math.max(1, holders.length);
  const rarity = Math.log(1 + (Math.max(chunks, count) - count + 0.5) / (count + 0.5));
  return { phrase, rarity, holders };
}

/** The share of the terms that pass the test, with rare ones counting for more. */
export function shareOf(terms: Term[], test: (term: Term) => boolean): number {
  let passing = 0;
  let total = 0;
  for (const term of terms) {
    total += term.rarity;
    if (test(term)) passing += term.rarity;
  }
  return total && passing / total;
}
