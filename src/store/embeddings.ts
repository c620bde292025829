/** Which chunks have a vector under which model. What is still to do is always a query over these tables. */
import { chunkRange, POSITION_BITS } from "./chunk-id.ts";
import type { ChunkRow } from "./chunks.ts";
import { totals } from "./facts.ts";
import { signed, toBits, toBytes } from "./quantize.ts";
import type { Store } from "./store.ts";

const MODEL = "(SELECT id FROM models WHERE identity = $identity)";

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

export function pendingChunks(store: Store, identity: string, file: number): ChunkRow[] {
  const [first, last] = chunkRange(file);
  return store.db
    .query<ChunkRow, { identity: string; first: number; last: number }>(
      `SELECT * FROM chunks WHERE id BETWEEN $first AND $last
       AND NOT EXISTS (SELECT 1 FROM embeddings WHERE model = ${MODEL} AND chunk = chunks.id)`,
    )
    .all({ identity, first, last });
}

export function hasVector(store: Store, identity: string, key: number): boolean {
  return store.db.query(`SELECT 1 FROM vectors WHERE model = ${MODEL} AND key = $key`).get({ identity, key }) !== null;
}

/** The length of the vectors stored for this model, if there are any. */
export function storedDimensions(store: Store, identity: string): number | undefined {
  return store.db
    .query<{ length: number }, { identity: string }>(
      `SELECT length(vector) AS length FROM vectors WHERE model = ${MODEL} LIMIT 1`,
    )
    .get({ identity })?.length;
}

/** Gives the chunks in a range of ids whatever vectors exist for their text, under any model. */
function link(store: Store, first: number, last: number): void {
  const known = store.db
    .query<{ model: number; chunk: number; id: number; vector: Uint8Array }, [number, number]>(
      `SELECT vectors.model, chunks.id AS chunk, vectors.id, vectors.vector FROM models CROSS JOIN chunks
       CROSS JOIN vectors ON vectors.model = models.id AND vectors.key = chunks.key WHERE chunks.id BETWEEN ? AND ?`,
    )
    .all(first, last);
  const add = store.db.query("INSERT OR IGNORE INTO embeddings VALUES (?, ?, ?, ?)");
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
  /** "known" when the text has a vector already. */
  vector: Float32Array | "known" | "refused";
}

/** A chunk may have changed since it was read. It is matched by key, so it never gets another text's vector. */
export function saveEmbeddings(store: Store, identity: string, chunks: EmbeddedChunk[]): void {
  const addVector = store.db.query(`INSERT OR IGNORE INTO vectors VALUES (NULL, ${MODEL}, $key, $vector)`);
  const setAside = store.db.query(
    `INSERT OR IGNORE INTO embeddings SELECT ${MODEL}, id, NULL, NULL FROM chunks WHERE id = $id AND key = $key`,
  );
  store.write(() => {
    store.db.query("INSERT OR IGNORE INTO models (identity) VALUES (?)").run(identity);
    for (const { id, key, vector } of chunks) {
      if (vector instanceof Float32Array) addVector.run({ identity, key, vector: toBytes(vector) });
      if (vector === "refused") setAside.run({ identity, id, key });
      else link(store, id, id);
    }
  });
}

/** Makes the chunks that the model refused pending again. */
export function retryRefused(store: Store, identity: string): void {
  if (embeddingCounts(store, identity).failed === 0) return;
  store.db.query(`DELETE FROM embeddings WHERE model = ${MODEL} AND vector IS NULL`).run({ identity });
}

export function forgetModel(store: Store, identity: string): void {
  store.write(() => {
    store.db.query(`DELETE FROM embeddings WHERE model = ${MODEL}`).run({ identity });
    store.db.query(`DELETE FROM vectors WHERE model = ${MODEL}`).run({ identity });
  });
}
