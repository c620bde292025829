import * as z from "zod";
import type { Server } from "./server.ts";

/** Short transactions hold up no indexer, and an interruption keeps what was done. */
const ROWS_PER_DELETE = 20_000;

export async function namespacesOf(server: Server): Promise<string[]> {
  const rows = await server.query("SELECT DISTINCT namespace FROM probe_uses", [], z.object({ namespace: z.string() }));
  return rows.map(({ namespace }) => namespace);
}

/** Deletes the vectors, of every model, that nobody has used for so long. Gives their number. */
export async function prune(server: Server, namespace: string, seconds: number, signal?: AbortSignal): Promise<number> {
  const isOld = "used_at < now() - make_interval(secs => $2::float8)";
  for (let removed = 0; ; signal?.throwIfAborted()) {
    const [step] = await server.query(
      `WITH unused AS (
         DELETE FROM probe_uses WHERE namespace = $1 AND ${isOld} AND (model, hash) IN (
           SELECT model, hash FROM probe_uses WHERE namespace = $1 AND ${isOld} LIMIT ${ROWS_PER_DELETE})
         RETURNING model, hash
       ), removed AS (
         DELETE FROM probe_vectors WHERE namespace = $1 AND (model, hash) IN (SELECT model, hash FROM unused) RETURNING 1
       ) SELECT (SELECT count(*) FROM unused)::integer AS unused, (SELECT count(*) FROM removed)::integer AS removed`,
      [namespace, String(seconds)],
      z.object({ unused: z.number(), removed: z.number() }),
    );
    removed += step?.removed ?? 0;
    if (step?.unused !== ROWS_PER_DELETE) return removed;
  }
}

/** Until the planner knows how many rows there are, it passes the HNSW index over. For any role but the owner this does nothing. */
export function analyze(server: Server): Promise<void> {
  return server.run("ANALYZE (SKIP_LOCKED) probe_vectors (namespace, model, hash, dimensions), probe_uses");
}
