import { rmSync } from "node:fs";
import { codeOf } from "../runtime/errors.ts";
import { openSqlite } from "../runtime/sqlite.ts";

/**
 * Takes a lock that no other process can hold, and gives the function that releases it; null if it is held.
 * It is SQLite's lock on an empty file, which the system releases when its holder dies, on every platform.
 */
export function tryLock(path: string): (() => void) | null {
  const db = openSqlite(path);
  try {
    db.run("PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE");
    return () => db.close();
  } catch (error) {
    db.close();
    if (codeOf(error)?.startsWith("SQLITE_BUSY")) return null;
    if (codeOf(error) !== "SQLITE_NOTADB") throw error;
    rmSync(path, { force: true });
    return tryLock(path);
  }
}
