import { pacer } from "../runtime/pace.ts";
import { setFact, totals } from "./facts.ts";
import type { Store } from "./store.ts";

/** Compact once this share of the chunks has been replaced, so that its cost is spread over many edits. */
const CHURN_SHARE = 0.5;
const LEAST_CHURN = 200;

/** Vectors of text that is gone are kept, for a branch that comes back: as many as there are chunks, or this many. */
export const LEAST_SPARE_VECTORS = 500;

/** Pages of the keyword index to merge in one transaction. */
const MERGE_STEP = 500;

function evictUnusedVectors(store: Store, spare: number): void {
  store.db
    .query(
      `DELETE FROM vectors WHERE id IN (
         SELECT id FROM vectors WHERE id NOT IN (SELECT vector FROM embeddings WHERE vector NOT NULL)
         ORDER BY id DESC LIMIT -1 OFFSET ?)`,
    )
    .run(spare);
}

/** Merges the keyword index into one segment, which drops deleted rows and makes each term one look-up. */
export async function mergeKeywords(store: Store, signal?: AbortSignal): Promise<void> {
  const merge = store.db.query("INSERT INTO keywords (keywords, rank) VALUES ('merge', ?)");
  const pause = pacer(signal);
  // A negative step starts a merge of everything. FTS5 changes fewer than two rows when nothing is left to do.
  for (let step = -MERGE_STEP; merge.run(step).changes >= 2; step = MERGE_STEP) await pause();
}

/** Gives back the space of deleted text, when enough has built up. */
export async function compactIfDue(store: Store, signal?: AbortSignal): Promise<void> {
  const { chunks, churn } = totals(store);
  if (churn < Math.max(LEAST_CHURN, chunks * CHURN_SHARE)) return;
  await mergeKeywords(store, signal);
  store.write(() => {
    evictUnusedVectors(store, Math.max(LEAST_SPARE_VECTORS, chunks));
    store.db.run("UPDATE totals SET churn = 0");
  });
  store.db.run("PRAGMA incremental_vacuum");
}

/** Empties the index in place, since other processes may have it open. */
export function clearStore(store: Store): void {
  store.write(() => {
    for (const table of ["models", "embeddings", "vectors", "chunks", "files", "facts"])
      store.db.run(`DELETE FROM ${table}`);
    store.db.run(
      "INSERT INTO keywords (keywords) VALUES ('delete-all'); UPDATE totals SET files = 0, chunks = 0, churn = 0",
    );
    // Tells servers that what they have swept is gone.
    setFact(store, "last_clear", crypto.randomUUID());
  });
  store.db.run("PRAGMA incremental_vacuum; PRAGMA wal_checkpoint(PASSIVE)");
}
