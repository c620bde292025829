/** Okapi BM25 over postings, for chunks and for whole files. */
import type { Catalog } from "../../store/catalog.ts";
import { TopK } from "../../store/top-k.ts";
import { rarityOf, type Term } from "./terms.ts";

/** How soon repeats stop counting (k1), and how much length is held against a text (b). */
const CHUNKS = { k1: 1.2, b: 0.75 };
const FILES = { k1: 2, b: 0.75 };

/** Adds the term's part to the score of each chunk, by number. */
export function addChunkScores(
  catalog: Catalog,
  { postings, rarity }: Term,
  weight: number,
  scores: Float32Array,
): void {
  const { chunks, counts } = postings;
  const { chunkLengths } = catalog;
  const { k1, b } = CHUNKS;
  const [most, base, slope] = [weight * rarity * (k1 + 1), k1 * (1 - b), (k1 * b) / catalog.meanChunkLength];
  for (let at = 0; at < chunks.length; at++) {
    const chunk = chunks[at] ?? 0;
    const count = counts[at] ?? 0;
    scores[chunk] = (scores[chunk] ?? 0) + (most * count) / (count + base + slope * (chunkLengths[chunk] ?? 0));
  }
}

/** Adds the term's part to the score of each file, by slot. */
export function addFileScores(catalog: Catalog, { postings }: Term, weight: number, scores: Float32Array): void {
  const { chunks, counts } = postings;
  const slots: number[] = [];
  const sums: number[] = [];
  for (let at = 0; at < chunks.length; ) {
    const slot = catalog.slots[chunks[at] ?? 0] ?? 0;
    let sum = 0;
    for (const end = catalog.starts[slot + 1] ?? 0; at < chunks.length && (chunks[at] ?? end) < end; at++)
      sum += counts[at] ?? 0;
    slots.push(slot);
    sums.push(sum);
  }
  const { k1, b } = FILES;
  const most = weight * rarityOf(slots.length, scores.length) * (k1 + 1);
  for (let at = 0; at < slots.length; at++) {
    const slot = slots[at] ?? 0;
    const sum = sums[at] ?? 0;
    const length = (catalog.fileLengths[slot] ?? 0) / catalog.meanFileLength;
    scores[slot] = (scores[slot] ?? 0) + (most * sum) / (sum + k1 * (1 - b + b * length));
  }
}

/** Chunks that tie are nearly always copies. Past this many for each one wanted, they are left out. */
const MOST_TIES = 3;

/** The numbers of the `size` chunks in scope with the best scores, and of those that tie with the last. */
export function bestChunks(
  catalog: Catalog,
  scores: Float32Array,
  mask: Uint8Array | undefined,
  size: number,
): number[] {
  const best = new TopK(size);
  const { slots } = catalog;
  for (let chunk = 0; chunk < scores.length; chunk++) {
    const score = scores[chunk] ?? 0;
    if (score > 0 && score >= best.floor && (!mask || mask[slots[chunk] ?? 0])) best.offer(chunk, score);
  }
  const chunks = best.ids();
  if (chunks.length <= size * MOST_TIES) return chunks;
  return chunks.sort((a, b) => (scores[b] ?? 0) - (scores[a] ?? 0)).slice(0, size * MOST_TIES);
}
