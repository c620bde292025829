/**
 * The indexed chunks, numbered from 0 without gaps, so that scoring can add into plain arrays. A connection keeps its
 * catalog, and the postings read through it, until some file changes.
 */
import { chunkRange, fileOf, POSITIONS, type Scope } from "./chunk-id.ts";
import { chunksWith, chunksWithAny, countChunksWith, occurrencesOf, type Phrase } from "./keywords.ts";
import type { Store } from "./store.ts";

/** The chunks that hold a phrase, by number and ascending, and how often each does. */
export interface Postings {
  chunks: Int32Array;
  counts: Uint8Array;
}

/** What the kept postings may hold together. A posting takes five bytes, and a term is counted as 400 of them. */
const MOST_KEPT_POSTINGS = 1_500_000;
const POSTINGS_FOR_A_TERM = 400;
const NEAR_FILES = 8;

function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at] ?? 0;
  return sum / values.length || 1;
}

/** A file's *slot* is its place in `fileIds`. */
export class Catalog {
  /** Ascending. */
  readonly fileIds: Int32Array;
  /** The number of each slot's first chunk, and last the count of all chunks. */
  readonly starts: Int32Array;
  /** Of each chunk. */
  readonly slots: Int32Array;
  readonly chunkLengths: Uint16Array;
  readonly fileLengths: Float32Array;
  readonly meanChunkLength: number;
  readonly meanFileLength: number;
  private readonly kept = new Map<string, Postings>();
  private readonly frequencies = new Map<Phrase, number>();
  private readonly masks = new WeakMap<ReadonlySet<number>, Uint8Array>();
  private scores: Float32Array | undefined;
  private keptSize = 0;
  private allPaths: string[] | undefined;

  constructor(
    private readonly store: Store,
    readonly stamp: number,
  ) {
    const row = store.db
      .query<{ ids: string; sizes: string; lengths: Uint8Array | null }, []>(
        `SELECT json_group_array(file) AS ids, json_group_array(length(chunks) / 2) AS sizes,
           CAST(group_concat(chunks, '') AS BLOB) AS lengths FROM lengths`,
      )
      .get();
    const sizes: number[] = JSON.parse(row?.sizes ?? "[]");
    const lengths = new Uint16Array(new Uint8Array(row?.lengths ?? []).buffer);
    const [starts, slots] = [new Int32Array(sizes.length + 1), new Int32Array(lengths.length)];
    const fileLengths = new Float32Array(sizes.length);
    for (let slot = 0, chunk = 0; slot < sizes.length; slot++) {
      let sum = 0;
      for (const end = chunk + (sizes[slot] ?? 0); chunk < end; chunk++) {
        slots[chunk] = slot;
        sum += lengths[chunk] ?? 0;
      }
      starts[slot + 1] = chunk;
      fileLengths[slot] = sum;
    }
    this.fileIds = new Int32Array(JSON.parse(row?.ids ?? "[]"));
    [this.starts, this.slots, this.chunkLengths, this.fileLengths] = [starts, slots, lengths, fileLengths];
    this.meanFileLength = mean(fileLengths);
    this.meanChunkLength = (this.meanFileLength * sizes.length) / lengths.length || 1;
  }

  get size(): number {
    return this.chunkLengths.length;
  }

  /** -1 for a file that is not indexed. The search starts at `low`. */
  slotOf(file: number, low = 0): number {
    if (this.fileIds[low] === file) return low;
    for (let high = this.fileIds.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((this.fileIds[middle] ?? 0) < file) low = middle + 1;
      else high = middle;
    }
    return this.fileIds[low] === file ? low : -1;
  }

  numberOf(id: number): number {
    const file = fileOf(id);
    return (this.starts[this.slotOf(file)] ?? Number.NaN) + id - chunkRange(file)[0];
  }

  idOf(chunk: number): number {
    const slot = this.slots[chunk] ?? 0;
    return chunkRange(this.fileIds[slot] ?? 0)[0] + chunk - (this.starts[slot] ?? 0);
  }

  /** 1 for each slot in scope. Undefined if all are. */
  maskOf(scope: Scope): Uint8Array | undefined {
    if (!scope) return undefined;
    return this.masks.getOrInsertComputed(scope, () => Uint8Array.from(this.fileIds, (id) => Number(scope.has(id))));
  }

  /** A zero for each chunk. Each call clears the same array, since a new one is slow to touch for the first time. */
  blankScores(): Float32Array {
    this.scores ??= new Float32Array(this.size);
    return this.scores.fill(0);
  }

  /** By slot. */
  paths(): string[] {
    const query = "SELECT path FROM lengths CROSS JOIN files ON id = file ORDER BY file";
    this.allPaths ??= this.store.db.query(query).values().flat().map(String);
    return this.allPaths;
  }

  private makeRoom(size: number): void {
    this.keptSize += size + POSTINGS_FOR_A_TERM;
    if (this.keptSize <= MOST_KEPT_POSTINGS) return;
    this.kept.clear();
    this.frequencies.clear();
    this.keptSize = size;
  }

  /** How many chunks hold the phrase. For one term it costs a tenth of what its postings do. */
  frequency(phrase: Phrase): number {
    if (phrase.includes(" ")) return this.postings(phrase).chunks.length;
    let count = this.frequencies.get(phrase);
    if (count === undefined) {
      count = countChunksWith(this.store, phrase);
      this.makeRoom(0);
      this.frequencies.set(phrase, count);
    }
    return count;
  }

  /** Without `counted`, and for a phrase of several terms, each count is 1, which costs a third as much. */
  postings(phrase: Phrase, counted = true): Postings {
    const isCounted = counted && !phrase.includes(" ");
    const key = isCounted ? phrase : `?${phrase}`;
    let postings = this.kept.get(key);
    if (!postings) {
      postings = this.numbered(isCounted ? occurrencesOf(this.store, phrase) : chunksWith(this.store, phrase));
      this.makeRoom(postings.chunks.length);
      this.kept.set(key, postings);
    }
    return postings;
  }

  /** The phrase's postings in the chunks that also hold one of the others, each with a count of 1. */
  postingsBeside(phrase: Phrase, others: Phrase[]): Postings {
    return this.numbered(chunksWithAny(this.store, phrase, others));
  }

  private numbered(ids: number[]): Postings {
    const { fileIds, starts } = this;
    const chunks = new Int32Array(ids.length);
    const counts = new Uint8ClampedArray(ids.length);
    let size = 0;
    let slot = -1;
    for (let at = 0; at < ids.length; ) {
      const file = fileOf(ids[at] ?? 0);
      // The next file with the phrase is seldom far off.
      for (let steps = 0; steps < NEAR_FILES && (fileIds[slot + 1] ?? file) < file; steps++) slot++;
      slot = this.slotOf(file, slot + 1);
      if (slot < 0) throw Object.assign(new Error("The keyword index names a lost file"), { code: "SQLITE_CORRUPT" });
      const first = file * POSITIONS;
      for (let previous = -1; at < ids.length && (ids[at] ?? 0) - first < POSITIONS; at++) {
        const chunk = ((starts[slot] ?? 0) + (ids[at] ?? 0) - first) | 0;
        if (chunk !== previous) chunks[size++] = chunk;
        counts[size - 1] = (counts[size - 1] ?? 0) + 1;
        previous = chunk;
      }
    }
    return { chunks: chunks.slice(0, size), counts: new Uint8Array(counts.subarray(0, size)) };
  }
}

/** Another number after each change to the indexed files. */
export function generationOf(store: Store): number {
  return store.db.query<{ stamp: number }, []>("SELECT stamp FROM generation").get()?.stamp ?? 0;
}

const catalogs = new WeakMap<Store, Catalog>();

/** Call inside `store.read`, and use it only there. */
export function catalogOf(store: Store): Catalog {
  const stamp = generationOf(store);
  const known = catalogs.get(store);
  const catalog = known?.stamp === stamp ? known : new Catalog(store, stamp);
  catalogs.set(store, catalog);
  return catalog;
}
