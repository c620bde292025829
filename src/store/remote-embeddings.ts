/** The chunks whose vector is on the team store alone. The index knows each by the hash of its text. */
import { POSITION_BITS } from "./chunk-id.ts";
import { MODEL, modelId } from "./embeddings.ts";
import { pagesOf } from "./held-vectors.ts";
import type { Store } from "./store.ts";
import type { TextHash } from "./text-hash.ts";

export interface RemoteChunk {
  id: number;
  hash: TextHash;
}

const COLUMNS = "chunk AS id, lower(hex(remote)) AS hash";
const BY_HASH = "embeddings INDEXED BY remote_embeddings";

export function hasRemoteEmbeddings(store: Store): boolean {
  return store.db.query(`SELECT 1 FROM ${BY_HASH} WHERE remote NOT NULL`).get() !== null;
}

/** It takes the place of any vector that the chunk has here. A chunk that has changed since it was read is left alone. */
export function markRemote(
  store: Store,
  identity: string,
  dimensions: number,
  chunks: (RemoteChunk & { key: number })[],
): void {
  const isSame = "FROM chunks WHERE id = $id AND key = $key";
  const unlink = store.db.query(`DELETE FROM embeddings WHERE model = $model AND chunk = (SELECT id ${isSame})`);
  const add = store.db.query(`INSERT INTO embeddings SELECT $model, id, 0, NULL, unhex($hash) ${isSame}`);
  store.write(() => {
    const model = modelId(store, identity, dimensions);
    for (const { id, key, hash } of chunks) {
      unlink.run({ model, id, key });
      add.run({ model, id, key, hash });
    }
  });
}

/** Makes the chunks with these texts pending again. */
export function unmarkRemote(store: Store, identity: string, hashes: TextHash[]): void {
  if (hashes.length === 0) return;
  store.db
    .query(`DELETE FROM ${BY_HASH} WHERE model = ${MODEL} AND remote IN (SELECT unhex(value) FROM json_each($hashes))`)
    .run({ identity, hashes: JSON.stringify(hashes) });
}

export function unmarkAllRemote(store: Store): void {
  store.db.run("DELETE FROM embeddings WHERE remote NOT NULL");
}

/** Deletes the vectors that the server has taken over, and gives their space back. */
export function dropMovedVectors(store: Store, identity: string): void {
  const { changes } = store.db
    .query(
      `DELETE FROM vectors WHERE model = ${MODEL}
       AND EXISTS (SELECT 1 FROM ${BY_HASH} WHERE embeddings.model = vectors.model AND remote = vectors.hash)
       AND id NOT IN (SELECT vector FROM embeddings WHERE vector > 0)`,
    )
    .run({ identity });
  if (changes > 0) store.db.run("PRAGMA incremental_vacuum");
}

export function allRemote(store: Store, identity: string): Generator<RemoteChunk[]> {
  const select = `SELECT ${COLUMNS} FROM embeddings WHERE model = ${MODEL} AND chunk > $after AND +remote NOT NULL ORDER BY chunk`;
  return pagesOf<RemoteChunk>(store, identity, select);
}

function remoteWhere(store: Store, identity: string, table: string, match: string, list: unknown[]): RemoteChunk[] {
  return store.db
    .query<RemoteChunk, { identity: string; list: string }>(
      `SELECT ${COLUMNS} FROM json_each($list) AS wanted CROSS JOIN ${table} ON model = ${MODEL} AND ${match}`,
    )
    .all({ identity, list: JSON.stringify(list) });
}

export function remoteOfChunks(store: Store, identity: string, chunks: number[]): RemoteChunk[] {
  return remoteWhere(store, identity, "embeddings", "chunk = wanted.value AND +remote NOT NULL", chunks);
}

export function remoteOfFiles(store: Store, identity: string, files: number[]): RemoteChunk[] {
  const inFile = `chunk >= wanted.value << ${POSITION_BITS} AND chunk < (wanted.value + 1) << ${POSITION_BITS}`;
  return remoteWhere(store, identity, "embeddings", `${inFile} AND +remote NOT NULL`, files);
}

export function remoteWithHashes(store: Store, identity: string, hashes: TextHash[]): RemoteChunk[] {
  return remoteWhere(store, identity, BY_HASH, "remote = unhex(wanted.value)", hashes);
}
