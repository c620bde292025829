/**
 * The first, rough stage of vector search: a bit for each dimension, scanned in memory. A row costs a sixth of what
 * it does in SQL, and the query keeps its precision, so a shorter list holds the nearest.
 */

import { BLOCK_BITS, chunkRange, fileOf, inScope, POSITION_BITS, type Scope } from "./chunk-id.ts";
import { bitsWidth } from "./quantize.ts";
import { type Sieve, sieveFor } from "./sieve.ts";
import type { Store } from "./store.ts";
import { TopK } from "./top-k.ts";

/** The embedded chunks of some neighbouring files, as they were at one stamp. */
interface Block {
  stamp: number;
  chunks: Float64Array;
  bits: Uint8Array;
  /** The same memory. */
  words: Int32Array;
}

/** Fewer rows are all scored in less time than the sieve takes to load. */
const SIEVE = { leastRows: 200_000, passedForEachKept: 25, sampleEvery: 40 };

const loaded = new WeakMap<Store, Map<number, Block>>();

function loadBlock(store: Store, model: number, block: number, stamp: number): Block {
  const row = store.db
    .query<{ chunks: string; bits: Uint8Array | null }, { model: number; block: number }>(
      `SELECT json_group_array(chunk) AS chunks, CAST(group_concat(bits, '') AS BLOB) AS bits FROM embeddings
       WHERE model = $model AND chunk >= $block << ${BLOCK_BITS} AND chunk < ($block + 1) << ${BLOCK_BITS} AND bits NOT NULL`,
    )
    .get({ model, block });
  const bits = row?.bits ?? new Uint8Array();
  const words = new Int32Array(bits.buffer, bits.byteOffset, bits.length / 4);
  return { stamp, chunks: new Float64Array(JSON.parse(row?.chunks ?? "[]")), bits, words };
}

/** Reads only the blocks that are in scope, and have changed since this connection last read them. */
function currentBlocks(store: Store, model: number, scope: Scope): Block[] {
  const wanted = scope && new Set(scope.values().map((file) => file >> (BLOCK_BITS - POSITION_BITS)));
  const stamps = store.db
    .query<{ block: number; stamp: number }, [number]>("SELECT block, stamp FROM blocks WHERE model = ?")
    .all(model);
  const [before, now] = [loaded.get(store), new Map<number, Block>()];
  loaded.set(store, now);
  return stamps.flatMap(({ block, stamp }) => {
    const isWanted = wanted?.has(block) ?? true;
    let held = before?.get(block);
    if (held?.stamp !== stamp) held = isWanted ? loadBlock(store, model, block, stamp) : undefined;
    if (held) now.set(block, held);
    return held && isWanted ? held : [];
  });
}

/** For each place in a row of bits and each byte there: the sum of the query's values at its set bits. */
function sumsByByte(query: Int8Array, width: number): Int16Array {
  const sums = new Int16Array(width * 256);
  for (let place = 0; place < width; place++) {
    for (let byte = 1; byte < 256; byte++) {
      const top = 31 - Math.clz32(byte);
      sums[place * 256 + byte] = (sums[place * 256 + byte - (1 << top)] ?? 0) + (query[place * 8 + top] ?? 0);
    }
  }
  return sums;
}

/** Rows are whole 64-bit words, so four bytes can be taken at a time. */
function scoreOf(sums: Int16Array, words: Int32Array, first: number): number {
  let score = 0;
  for (let at = 0, index = first; at < sums.length; at += 1024) {
    const word = words[index++] ?? 0;
    score +=
      (sums[at + (word & 255)] ?? 0) +
      (sums[at + 256 + ((word >>> 8) & 255)] ?? 0) +
      (sums[at + 512 + ((word >>> 16) & 255)] ?? 0) +
      (sums[at + 768 + (word >>> 24)] ?? 0);
  }
  return score;
}

/** The runs of the block's rows that are in scope. A file's rows lie together. */
function runsOf({ chunks }: Block, scope: Scope): [from: number, to: number][] {
  if (!scope) return [[0, chunks.length]];
  const runs: [number, number][] = [];
  for (let from = 0, to = 0; from < chunks.length; from = to) {
    const [, last] = chunkRange(fileOf(chunks[from] ?? 0));
    while (to < chunks.length && (chunks[to] ?? 0) <= last) to++;
    if (inScope(scope, last)) runs.push([from, to]);
  }
  return runs;
}

interface Part {
  block: Block;
  runs: [from: number, to: number][];
}

/** The sieve's count that about this share of the rows stay within, going by a sample of the blocks. */
function countWithin(share: number, parts: Part[], sieve: Sieve): number {
  const sample = parts.filter((_, at) => at % SIEVE.sampleEvery === 0);
  const counts = sample.flatMap(({ block, runs }) => {
    const own = sieve(block.bits);
    return runs.flatMap(([from, to]) => [...own.subarray(from, to)]);
  });
  const sorted = new Uint16Array(counts).sort();
  return sorted[Math.floor(sorted.length * share)] ?? Number.POSITIVE_INFINITY;
}

function scoreRows(block: Block, from: number, to: number, sums: Int16Array, best: TopK): void {
  for (let row = from; row < to; row++) {
    const score = scoreOf(sums, block.words, row * (sums.length >> 10));
    if (score >= best.floor) best.offer(block.chunks[row] ?? 0, score);
  }
}

/** The first row from `from` whose count is at most `most`, or else `to`. */
function nextPassing(counts: Uint16Array, from: number, to: number, most: number): number {
  let row = from;
  while (row < to && (counts[row] ?? 0) > most) row++;
  return row;
}

/** The `size` chunks whose bits agree best with the query, and any that tie with the last. */
export function shortlist(store: Store, model: number, query: Int8Array, scope: Scope, size: number): number[] {
  const sums = sumsByByte(query, bitsWidth(query.length));
  const best = new TopK(size);
  const parts = currentBlocks(store, model, scope).map((block) => ({ block, runs: runsOf(block, scope) }));
  const rows = parts.flatMap(({ runs }) => runs).reduce((sum, [from, to]) => sum + to - from, 0);
  const sieve = rows >= SIEVE.leastRows ? sieveFor(query) : undefined;
  const most = sieve ? countWithin((size * SIEVE.passedForEachKept) / rows, parts, sieve) : 0;
  for (const { block, runs } of parts) {
    const counts = sieve?.(block.bits);
    for (const [from, to] of runs) {
      if (!counts) scoreRows(block, from, to, sums, best);
      else
        for (let row = nextPassing(counts, from, to, most); row < to; row = nextPassing(counts, row + 1, to, most))
          scoreRows(block, row, row + 1, sums, best);
    }
  }
  return best.ids();
}
