/** Which chunks have a vector under which model. What is still to do is always a query over these tables. */
import { chunkRange, POSITION_BITS } from "./chunk-id.ts";
import type { ChunkRow } from "./chunks.ts";
import { totals } from "./facts.ts";
import { signed, toBits, toBytes } from "./quantize.ts";
import type { Store } from "./store.ts";
import type { TextHash } from "./text-hash.ts";

export const MODEL = "(SELECT id FROM models WHERE identity = $identity)";

export interface EmbeddingCounts {
  embedded: number;
  failed: number;
  pending: number;
}

export function embeddingCounts(store: Store, identity: string): EmbeddingCounts {
  return store.read(() => {
    const { embedded, failed } = store.db
      .query<Omit<EmbeddingCounts, "pending">, [string]>("SELECT embedded, failed FROM models WHERE identity = ?")
      .get(identity) ?? { embedded: 0, failed: 0 };
    return { embedded, failed, pending: totals(store).chunks - embedded - failed };
  });
}

export interface PendingFile {
  id: number;
  path: string;
  type: string;
  pending: number;
}

/** Newest first. After an edit that is a short scan, as it stops once every pending chunk is accounted for. */
export function pendingFiles(store: Store, identity: string): PendingFile[] {
  const query = store.db.query<PendingFile, { identity: string; before: number }>(
    `SELECT id, path, type, chunks - (
       SELECT count(*) FROM embeddings
       WHERE model = ${MODEL} AND chunk >= files.id << ${POSITION_BITS} AND chunk < (files.id + 1) << ${POSITION_BITS}
     ) AS pending FROM files WHERE id < $before ORDER BY id DESC LIMIT 200`,
  );
  return store.read(() => {
    const files: PendingFile[] = [];
    let left = embeddingCounts(store, identity).pending;
    for (let before: number | undefined = Number.MAX_SAFE_INTEGER; left > 0 && before; ) {
      const page: PendingFile[] = query.all({ identity, before });
      for (const file of page.filter(({ pending }) => pending > 0)) {
        files.push(file);
        left -= file.pending;
      }
      before = page.at(-1)?.id;
    }
    return files;
  });
}

function pendingOfFile(store: Store, identity: string, file: number, limit: number): ChunkRow[] {
  const [first, last] = chunkRange(file);
  return store.db
    .query<ChunkRow, { identity: string; first: number; last: number }>(
      `SELECT * FROM chunks WHERE id BETWEEN $first AND $last
       AND NOT EXISTS (SELECT 1 FROM embeddings WHERE model = ${MODEL} AND chunk = chunks.id) LIMIT ${limit}`,
    )
    .all({ identity, first, last });
}

export function pendingChunks(store: Store, identity: string, file: number): ChunkRow[] {
  return pendingOfFile(store, identity, file, -1);
}

export function firstPendingChunk(store: Store, identity: string, file: number): ChunkRow | undefined {
  return pendingOfFile(store, identity, file, 1)[0];
}

export function storedVector(store: Store, identity: string, key: number): Int8Array | undefined {
  const row = store.db
    .query<{ vector: Uint8Array }, { identity: string; key: number }>(
      `SELECT vector FROM vectors WHERE model = ${MODEL} AND key = $key`,
    )
    .get({ identity, key });
  return row ? signed(row.vector) : undefined;
}

/** The length of this model's vectors, once one has been seen. */
export function storedDimensions(store: Store, identity: string): number | undefined {
  return (
    store.db
      .query<{ dimensions: number | null }, [string]>("SELECT dimensions FROM models WHERE identity = ?")
      .get(identity)?.dimensions ?? undefined
  );
}

/** Adds the model if it is new, and notes the length of its vectors. Call inside `store.write`. */
export function modelId(store: Store, identity: string, dimensions: number | undefined): number {
  const row = store.db
    .query<{ id: number }, [string, number | null]>(
      `INSERT INTO models (identity, dimensions) VALUES (?, ?)
       ON CONFLICT DO UPDATE SET dimensions = coalesce(excluded.dimensions, dimensions) RETURNING id`,
    )
    .get(identity, dimensions ?? null);
  return row?.id ?? 0;
}

/** Gives the chunks in a range of ids whatever vectors exist for their text, under any model. */
function link(store: Store, first: number, last: number): void {
  const known = store.db
    .query<{ model: number; chunk: number; id: number; vector: Uint8Array }, [number, number]>(
      `SELECT vectors.model, chunks.id AS chunk, vectors.id, vectors.vector FROM models CROSS JOIN chunks
       CROSS JOIN vectors ON vectors.model = models.id AND vectors.key = chunks.key WHERE chunks.id BETWEEN ? AND ?`,
    )
    .all(first, last);
  const add = store.db.query("INSERT OR IGNORE INTO embeddings VALUES (?, ?, ?, ?, NULL)");
  for (const row of known) add.run(row.model, row.chunk, row.id, toBits(signed(row.vector)));
}

export function linkKnownVectors(store: Store, file: number): void {
  link(store, ...chunkRange(file));
}

export function unlinkVectors(store: Store, file: number): void {
  store.db
    .query("DELETE FROM embeddings WHERE model IN (SELECT id FROM models) AND chunk BETWEEN ? AND ?")
    .run(...chunkRange(file));
}

export interface EmbeddedChunk {
  id: number;
  key: number;
  /** Of the text that the vector was made from. */
  hash?: TextHash;
  /** "known" when the key has a vector already. */
  vector: Float32Array | Int8Array | "known" | "refused";
}

/** A chunk may have changed since it was read. It is matched by key, so it never gets another text's vector. */
export function saveEmbeddings(store: Store, identity: string, chunks: EmbeddedChunk[]): void {
  const addVector = store.db.query("INSERT OR IGNORE INTO vectors VALUES (NULL, ?, ?, ?, unhex(?))");
  const addEmbedding = store.db.query(
    "INSERT OR IGNORE INTO embeddings SELECT ?, id, ?, ?, NULL FROM chunks WHERE id = ? AND key = ?",
  );
  store.write(() => {
    const model = modelId(store, identity, chunks.find(({ vector }) => typeof vector !== "string")?.vector.length);
    for (const { id, key, hash = null, vector } of chunks) {
      if (vector === "refused") addEmbedding.run(model, null, null, id, key);
      else if (vector === "known") link(store, id, id);
      else {
        const bytes = vector instanceof Float32Array ? toBytes(vector) : vector;
        const { changes, lastInsertRowid } = addVector.run(model, key, bytes, hash);
        if (changes > 0) addEmbedding.run(model, lastInsertRowid, toBits(bytes), id, key);
        else link(store, id, id);
      }
    }
  });
}

/** Makes the chunks that the model refused pending again. */
export function retryRefused(store: Store, identity: string): void {
  if (embeddingCounts(store, identity).failed === 0) return;
  store.db.query(`DELETE FROM embeddings WHERE model = ${MODEL} AND vector IS NULL`).run({ identity });
}

/** Drops the model's vectors, and notes the length that its new ones have. */
export function forgetModel(store: Store, identity: string, dimensions: number): void {
  store.write(() => {
    modelId(store, identity, dimensions);
    store.db.query(`DELETE FROM embeddings WHERE model = ${MODEL}`).run({ identity });
    store.db.query(`DELETE FROM vectors WHERE model = ${MODEL}`).run({ identity });
  });
}
