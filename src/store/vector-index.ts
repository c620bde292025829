import { inScope, type Scope } from "./chunk-id.ts";
import { cosine, signed, toBits, toBytes } from "./quantize.ts";
import type { Store } from "./store.ts";

/** Cosine similarities to a query, by chunk id. */
export type Similarities = Map<number, number>;

/** All that search needs from stored vectors. */
export interface VectorIndex {
  nearest(query: Float32Array, scope: Scope, limit: number): Similarities;
  /** Chunks that have no vector are left out. */
  similarities(query: Float32Array, chunks: number[]): Similarities;
}

/** Comparing bits is fast but rough, so this many of the closest are then compared exactly. */
function shortlistSize(embedded: number, limit: number): number {
  return Math.max(limit * 4, Math.round(Math.sqrt(embedded) * 4));
}

type Parameters = Record<string, string | number | Uint8Array | Int8Array>;

function best(similarities: Iterable<[number, number]>, limit: number): Similarities {
  return new Map([...similarities].sort((a, b) => b[1] - a[1]).slice(0, limit));
}

/** KNN by sqlite-vec over plain tables. Where the extension cannot load, an exact scan of the same tables serves. */
export function sqliteVectorIndex(store: Store, identity: string): VectorIndex {
  const { id: model, embedded } = store.db
    .query<{ id: number; embedded: number }, [string]>("SELECT id, embedded FROM models WHERE identity = ?")
    .get(identity) ?? { id: 0, embedded: 0 };

  function* compare(query: Float32Array, sql: string, parameters: Parameters): Iterable<[number, number]> {
    const bytes = toBytes(query);
    const rows = store.db.query<{ chunk: number; vector: Uint8Array }, Parameters>(sql);
    for (const row of rows.iterate({ model, ...parameters })) yield [row.chunk, cosine(bytes, signed(row.vector))];
  }

  function scan(query: Float32Array, scope: Scope, limit: number): Similarities {
    const sql = `SELECT chunk, vectors.vector FROM embeddings CROSS JOIN vectors ON vectors.id = embeddings.vector
      WHERE embeddings.model = $model AND ${inScope("chunk")}`;
    return best(compare(query, sql, { scope: JSON.stringify(scope) }), limit);
  }

  return {
    nearest(query, scope, limit) {
      if (!store.hasVectorExtension()) return scan(query, scope, limit);
      const bytes = toBytes(query);
      const rows = store.db
        .query<{ chunk: number; distance: number }, Parameters>(
          `SELECT chunk, vec_distance_cosine(vec_int8(vectors.vector), vec_int8($bytes)) AS distance FROM (
             SELECT chunk, vector FROM embeddings WHERE model = $model AND bits NOT NULL AND ${inScope("chunk")}
             ORDER BY vec_distance_hamming(vec_bit(bits), vec_bit($bits)) LIMIT $shortlist
           ) AS shortlist CROSS JOIN vectors ON vectors.id = shortlist.vector ORDER BY distance LIMIT $limit`,
        )
        .all({
          model,
          bytes,
          bits: toBits(bytes),
          scope: JSON.stringify(scope),
          shortlist: shortlistSize(embedded, limit),
          limit,
        });
      return new Map(rows.map(({ chunk, distance }) => [chunk, 1 - distance]));
    },

    similarities(query, chunks) {
      const sql = `SELECT chunk, vectors.vector FROM json_each($chunks) AS wanted
        CROSS JOIN embeddings ON embeddings.model = $model AND chunk = wanted.value
        CROSS JOIN vectors ON vectors.id = embeddings.vector`;
      return new Map(compare(query, sql, { chunks: JSON.stringify(chunks) }));
    },
  };
}
