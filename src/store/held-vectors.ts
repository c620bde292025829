/** An index's vectors by the hash of their text, for handing to the user's cache and the team store. */
import { POSITION_BITS } from "./chunk-id.ts";
import type { ChunkRow } from "./chunks.ts";
import { MODEL } from "./embeddings.ts";
import { signed } from "./quantize.ts";
import type { Store } from "./store.ts";
import type { TextHash, Vectors } from "./text-hash.ts";

const PAGE = 2000;

/** Reads rows in order of their ids, a page at a time, so that the caller may write and wait in between. */
export function* pagesOf<Row extends { id: number }>(store: Store, identity: string, select: string): Generator<Row[]> {
  const query = store.db.query<Row, { identity: string; after: number }>(`${select} LIMIT ${PAGE}`);
  for (let after: number | undefined = -1; after !== undefined; ) {
    const rows: Row[] = query.all({ identity, after });
    after = rows.at(-1)?.id;
    if (rows.length > 0) yield rows;
  }
}

export function modelsOf(store: Store): string[] {
  return store.db
    .query<{ identity: string }, []>("SELECT identity FROM models")
    .all()
    .map(({ identity }) => identity);
}

/** The vectors whose text is known, whether or not a chunk has that text now. */
export function* heldVectors(store: Store, identity: string): Generator<Vectors> {
  const select = `SELECT id, lower(hex(hash)) AS hash, vector FROM vectors
    WHERE id > $after AND +model = ${MODEL} AND vectors.hash NOT NULL ORDER BY id`;
  for (const rows of pagesOf<{ id: number; hash: TextHash; vector: Uint8Array }>(store, identity, select))
    yield new Map(rows.map(({ hash, vector }) => [hash, signed(vector)]));
}

/** The chunks that have a vector here whose text is known. */
export function* linkedVectors(store: Store, identity: string) {
  const select = `SELECT chunk AS id, key, lower(hex(hash)) AS hash, vectors.vector FROM embeddings
    CROSS JOIN vectors ON vectors.id = embeddings.vector AND vectors.hash NOT NULL
    WHERE embeddings.model = ${MODEL} AND chunk > $after ORDER BY chunk`;
  for (const rows of pagesOf<{ id: number; key: number; hash: TextHash; vector: Uint8Array }>(store, identity, select))
    yield rows.map((row) => ({ ...row, vector: signed(row.vector) }));
}

export interface UnhashedChunk extends ChunkRow {
  path: string;
  type: string;
  vector: Uint8Array;
}

/** The chunks whose vector the first release made, which did not record the hash. */
export function unhashedChunks(store: Store, identity: string): Generator<UnhashedChunk[]> {
  return pagesOf<UnhashedChunk>(
    store,
    identity,
    `SELECT chunks.*, path, type, vectors.vector FROM embeddings
     CROSS JOIN vectors ON vectors.id = embeddings.vector AND vectors.hash IS NULL
     CROSS JOIN chunks ON chunks.id = chunk CROSS JOIN files ON files.id = chunk >> ${POSITION_BITS}
     WHERE embeddings.model = ${MODEL} AND chunk > $after ORDER BY chunk`,
  );
}

/** Deletes a page of the vectors that have no hash, which makes their chunks pending. Says whether there were any. */
export function dropSomeUnhashed(store: Store, identity: string): boolean {
  const some = `SELECT id FROM vectors WHERE +model = ${MODEL} AND hash IS NULL ORDER BY id LIMIT ${PAGE}`;
  return store.write(() => {
    store.db.query(`DELETE FROM embeddings WHERE model = ${MODEL} AND vector IN (${some})`).run({ identity });
    return store.db.query(`DELETE FROM vectors WHERE id IN (${some})`).run({ identity }).changes > 0;
  });
}

export function setHashes(store: Store, identity: string, chunks: { key: number; hash: TextHash }[]): void {
  const set = store.db.query(`UPDATE vectors SET hash = unhex($hash) WHERE model = ${MODEL} AND key = $key`);
  store.write(() => {
    for (const { key, hash } of chunks) set.run({ identity, key, hash });
  });
}
