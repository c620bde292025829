import type { Store } from "./store.ts";

/** Single values that an index remembers about itself. */
type Fact =
  | "last_indexed"
  | "last_clear"
  | "last_model"
  | "embedding_error"
  | "metadata_rules"
  /** When a search last gave up waiting for a hosted model to embed chunks. */
  | "too_slow_at"
  /** The paths to embed first, with a NUL between them. */
  | "wanted_files"
  /** The model whose vectors from the first release have been given their hashes. */
  | "hashed_model";

export function getFact(store: Store, name: Fact): string | null {
  return store.db.query<{ value: string }, [string]>("SELECT value FROM facts WHERE name = ?").get(name)?.value ?? null;
}

export function setFact(store: Store, name: Fact, value: string | null): void {
  if (getFact(store, name) === value) return;
  if (value === null) store.db.query("DELETE FROM facts WHERE name = ?").run(name);
  else store.db.query("INSERT OR REPLACE INTO facts VALUES (?, ?)").run(name, value);
}

export interface Totals {
  files: number;
  chunks: number;
  /** Chunks deleted since the last compaction. */
  churn: number;
}

export function totals(store: Store): Totals {
  return store.db.query<Totals, []>("SELECT * FROM totals").get() ?? { files: 0, chunks: 0, churn: 0 };
}
