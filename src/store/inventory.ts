/** What kinds of files an index holds, and which it could not take. */
import type { Store } from "./store.ts";

/** The languages of the indexed files, and the types of those that have none. The most used come first. */
export function languagesIn(store: Store): string[] {
  return store.db
    .query<{ name: string }, []>(
      "SELECT coalesce(language, type) AS name FROM files WHERE skipped IS NULL GROUP BY name ORDER BY count(*) DESC",
    )
    .all()
    .map(({ name }) => name);
}

/** At or below the path ?1, or anywhere for "". "0" is the character after "/". */
const below = (path: string) => (path ? "(path = ?1 OR (path > ?1 || '/' AND path < ?1 || '0'))" : "?1 = ''");

export function indexedBelow(store: Store, path: string): string[] {
  return store.db
    .query<{ path: string }, [string]>(`SELECT path FROM files WHERE skipped IS NULL AND ${below(path)}`)
    .all(path)
    .map((row) => row.path);
}

/** The files whose content keeps them out. */
export function skippedBelow(store: Store, path: string): { file: string; reason: string }[] {
  return store.db
    .query<{ file: string; reason: string }, [string]>(
      `SELECT path AS file, skipped AS reason FROM files WHERE skipped NOT NULL AND ${below(path)}`,
    )
    .all(path);
}

/** Whether anyone has asked for the project to be indexed. Until then it holds at most the files that `read` took in. */
export function wasFilled(store: Store): boolean {
  return store.db.query("SELECT 1 FROM facts WHERE name = 'filled'").get() !== null;
}

export function markFilled(store: Store): void {
  if (!wasFilled(store)) store.db.run("INSERT OR IGNORE INTO facts VALUES ('filled', '')");
}
