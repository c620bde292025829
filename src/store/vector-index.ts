import type { Scope } from "./chunk-id.ts";
import { cosine, signed, toBytes } from "./quantize.ts";
import { shortlist } from "./shortlist.ts";
import type { Store } from "./store.ts";

/** Cosine similarities to a query, by chunk id. */
export type Similarities = Map<number, number>;

/** All that search needs from stored vectors. Call inside `store.read`. */
export interface VectorIndex {
  nearest(query: Float32Array, scope: Scope, limit: number): Similarities;
  /** Chunks that have no vector are left out. */
  similarities(query: Float32Array, chunks: number[]): Similarities;
  /**
   * An index on a server fetches here what `nearest` and `similarities` will be asked, since they cannot wait.
   * `chunks` are the keyword candidates. Call outside `store.read`.
   */
  prefetch?(query: Float32Array, scope: Scope, limit: number, chunks: number[]): Promise<void>;
}

/** Comparing bits is fast but rough, so this many of the closest are then compared exactly. */
function shortlistSize(embedded: number, limit: number): number {
  return Math.max(limit * 4, Math.round(Math.sqrt(embedded) * 1.3));
}

const VECTORS_OF_CHUNKS = `json_each($chunks) AS wanted
  CROSS JOIN embeddings ON embeddings.model = $model AND chunk = wanted.value
  CROSS JOIN vectors ON vectors.id = embeddings.vector`;

type Parameters = Record<string, string | number | Int8Array>;

/** sqlite-vec compares the vectors. Where it cannot load, JavaScript does the same. */
function compare(store: Store, model: number, bytes: Int8Array, chunks: number[]): [number, number][] {
  const parameters = { model, chunks: JSON.stringify(chunks) };
  if (store.hasVectorExtension()) {
    return store.db
      .query<{ chunk: number; distance: number }, Parameters>(
        `SELECT chunk, vec_distance_cosine(vec_int8(vectors.vector), vec_int8($bytes)) AS distance FROM ${VECTORS_OF_CHUNKS}`,
      )
      .all({ ...parameters, bytes })
      .map(({ chunk, distance }) => [chunk, 1 - distance]);
  }
  return store.db
    .query<{ chunk: number; vector: Uint8Array }, Parameters>(`SELECT chunk, vectors.vector FROM ${VECTORS_OF_CHUNKS}`)
    .all(parameters)
    .map(({ chunk, vector }) => [chunk, cosine(bytes, signed(vector))]);
}

export function sqliteVectorIndex(store: Store, identity: string): VectorIndex {
  const model = () =>
    store.db
      .query<{ id: number; embedded: number }, [string]>("SELECT id, embedded FROM models WHERE identity = ?")
      .get(identity) ?? { id: 0, embedded: 0 };
  return {
    nearest(query, scope, limit) {
      const [{ id, embedded }, bytes] = [model(), toBytes(query)];
      const compared = compare(store, id, bytes, shortlist(store, id, bytes, scope, shortlistSize(embedded, limit)));
      return new Map(compared.sort((a, b) => b[1] - a[1]).slice(0, limit));
    },
    similarities: (query, chunks) => new Map(compare(store, model().id, toBytes(query), chunks)),
  };
}
