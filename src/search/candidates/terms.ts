/** The query's terms, and which chunks hold them. */
import type { Catalog, Postings } from "../../store/catalog.ts";
import type { Phrase } from "../../store/keywords.ts";

export interface Term {
  phrase: Phrase;
  /** Inverse document frequency. */
  rarity: number;
  postings: Postings;
}

/** In a term that this many chunks hold, how often each does says little, and costs much to read. */
const MOST_COUNTED = 20_000;
const LARGE_INDEX = 200_000;

/** A word that occurs nowhere says no more than one that occurs once. */
export function rarityOf(holders: number, all: number): number {
  const count = Math.max(1, holders);
  return Math.log(1 + (Math.max(all, count) - count + 0.5) / (count + 0.5));
}

export function termFrom(catalog: Catalog, phrase: Phrase): Term {
  const postings = catalog.postings(phrase, catalog.size <= MOST_COUNTED || catalog.frequency(phrase) <= MOST_COUNTED);
  return { phrase, rarity: rarityOf(postings.chunks.length, catalog.size), postings };
}

/**
 * In a very large index most of the work is reading its commonest terms, which decide little. They are then read only
 * where the query's rarer terms are, provided that those are in at least `enough` chunks.
 */
export function termsFrom(catalog: Catalog, phrases: Phrase[], enough: number): Term[] {
  if (catalog.size < LARGE_INDEX) return phrases.map((phrase) => termFrom(catalog, phrase));
  const rarer: Phrase[] = [];
  let postings = 0;
  for (const phrase of phrases.toSorted((a, b) => catalog.frequency(a) - catalog.frequency(b))) {
    if (postings >= enough && catalog.frequency(phrase) > Math.max(MOST_COUNTED, postings * 2)) break;
    rarer.push(phrase);
    postings += catalog.frequency(phrase);
  }
  return phrases.map((phrase) => {
    if (rarer.includes(phrase)) return termFrom(catalog, phrase);
    const rarity = rarityOf(catalog.frequency(phrase), catalog.size);
    return { phrase, rarity, postings: catalog.postingsBeside(phrase, rarer) };
  });
}

export function occurs({ postings }: Term): boolean {
  return postings.chunks.length > 0;
}

/** `chunk` is its number in the catalog. */
export function isIn({ postings: { chunks } }: Term, chunk: number): boolean {
  let low = 0;
  for (let high = chunks.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((chunks[middle] ?? 0) < chunk) low = middle + 1;
    else high = middle;
  }
  return chunks[low] === chunk;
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
