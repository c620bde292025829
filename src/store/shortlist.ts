/**
 * The first, rough stage of vector search: a bit for each dimension, scanned in memory. A row costs a sixth of what
 * it does in SQL, and the query keeps its precision, so a shorter list holds the nearest.
 */
import { BLOCK_BITS, inScope, POSITION_BITS, type Scope } from "./chunk-id.ts";
import { bitsWidth } from "./quantize.ts";
import type { Store } from "./store.ts";
import { TopK } from "./top-k.ts";

/** The embedded chunks of some neighbouring files, as they were at one stamp. */
interface Block {
  stamp: number;
  chunks: Float64Array;
  bits: Uint8Array;
}

const loaded = new WeakMap<Store, Map<number, Block>>();

function loadBlock(store: Store, model: number, block: number, stamp: number): Block {
  const row = store.db
    .query<{ chunks: string; bits: Uint8Array | null }, { model: number; block: number }>(
      `SELECT json_group_array(chunk) AS chunks, CAST(group_concat(bits, '') AS BLOB) AS bits FROM embeddings
       WHERE model = $model AND chunk >= $block << ${BLOCK_BITS} AND chunk < ($block + 1) << ${BLOCK_BITS} AND bits NOT NULL`,
    )
    .get({ model, block });
  return { stamp, chunks: new Float64Array(JSON.parse(row?.chunks ?? "[]")), bits: row?.bits ?? new Uint8Array() };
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

/** The `size` chunks whose bits agree best with the query, and any that tie with the last. */
export function shortlist(store: Store, model: number, query: Int8Array, scope: Scope, size: number): number[] {
  const width = bitsWidth(query.length);
  const sums = sumsByByte(query, width);
  const best = new TopK(size);
  for (const { chunks, bits } of currentBlocks(store, model, scope)) {
    const words = new Int32Array(bits.buffer, bits.byteOffset, bits.length / 4);
    for (let row = 0; row < chunks.length; row++) {
      const chunk = chunks[row] ?? 0;
      if (inScope(scope, chunk)) best.offer(chunk, scoreOf(sums, words, (row * width) / 4));
    }
  }
  return best.ids();
}
