/** How many of the truly nearest vectors the index finds. */
import { inScope, type Scope } from "../../../src/store/chunk-id.ts";
import { signed, toBytes } from "../../../src/store/quantize.ts";
import type { Store } from "../../../src/store/store.ts";
import { sqliteVectorIndex } from "../../../src/store/vector-index.ts";
import type { Figure } from "./figures.ts";
import { IDENTITY } from "./vectors.ts";

export const K = 10;
/** Equal texts have equal vectors, and any of them is as good as another. */
export const TIE = 1e-5;

function dot(a: Int8Array, b: Int8Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] ?? 0) * (b[i] ?? 0);
  return sum;
}

/** For each query, the similarities of its K nearest, best first. One pass serves all queries. */
export function exactScan(store: Store, queries: Float32Array[], scope: Scope) {
  const scans = queries.map((query) => {
    const bytes = toBytes(query);
    const best: number[] = [];
    return { query, bytes, length: Math.sqrt(dot(bytes, bytes)), best };
  });
  const rows = store.db.query<{ chunk: number; vector: Uint8Array }, []>(
    "SELECT chunk, vectors.vector FROM embeddings CROSS JOIN vectors ON vectors.id = embeddings.vector",
  );
  for (const row of rows.iterate()) {
    if (!inScope(scope, row.chunk)) continue;
    const vector = signed(row.vector);
    const vectorLength = Math.sqrt(dot(vector, vector));
    for (const { bytes, length, best } of scans) {
      const similarity = dot(bytes, vector) / (length * vectorLength);
      if (similarity <= (best[K - 1] ?? -Infinity)) continue;
      best[Math.min(best.length, K - 1)] = similarity;
      best.sort((a, b) => b - a);
    }
  }
  return scans;
}

export function recall(store: Store, queries: Float32Array[], scope: Scope, label: string): Figure {
  const index = sqliteVectorIndex(store, IDENTITY);
  const shares = exactScan(store, queries, scope).map(({ query, best }) => {
    const found = index.similarities(query, [...index.nearest(query, scope, K).keys()]);
    return [...found.values()].filter((similarity) => similarity >= Math.min(...best) - TIE).length / best.length;
  });
  return {
    measure: `Vector recall@${K}, mean of ${shares.length} queries, ${label}`,
    unit: "",
    probe: { values: [shares.reduce((sum, share) => sum + share) / shares.length] },
    targets: [["value", "≥", 0.97]],
  };
}
