import type { Database } from "bun:sqlite";
import { lstatSync, rmSync } from "node:fs";
import { codeOf, ProbeError } from "../runtime/errors.ts";
import { loadVectorExtension, openSqlite } from "../runtime/sqlite.ts";
import { tryLock } from "./lock.ts";
import { APPLICATION_ID, migrate, SCHEMA_VERSION, versionOf } from "./schema.ts";

const BUSY_TIMEOUT_MS = 60_000;
const RETRY_MS = 10;
const DATABASE_SUFFIXES = ["", "-wal", "-shm", "-journal"];

export const DAMAGE_NOTICE = "The index was damaged, so it is being rebuilt";

class ForeignDatabase extends Error {}

/** Whether the error means that the database cannot be trusted and must be built again. */
export function isDamage(error: unknown): boolean {
  const code = codeOf(error) ?? "";
  // A short read is what a file gives that was cut while it was open.
  if (/^SQLITE_(CORRUPT|NOTADB|IOERR_SHORT_READ)/.test(code)) return true;
  return (
    error instanceof Error &&
    /^(no such (table|column): |vtable constructor failed|invalid fts5 file format|unsupported file format)/.test(
      error.message,
    )
  );
}

function inodeOf(path: string): number | undefined {
  return lstatSync(path, { throwIfNoEntry: false })?.ino;
}

function refuseNewer(db: Database, path: string): void {
  if (versionOf(db) <= SCHEMA_VERSION) return;
  throw new ProbeError(`${path} was written by a newer probe; upgrade probe, or delete that file to index again`);
}

function connect(path: string): Database {
  const db = openSqlite(path);
  try {
    db.run(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
    const found = db
      .query<{ id: number; tables: number }, []>(
        "SELECT application_id AS id, (SELECT count(*) FROM sqlite_schema) AS tables FROM pragma_application_id",
      )
      .get();
    if (found?.id !== APPLICATION_ID && found?.tables) throw new ForeignDatabase();
    refuseNewer(db, path);
    if (!found?.tables) db.run("PRAGMA auto_vacuum = INCREMENTAL");
    db.run("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 1048576");
    db.run("PRAGMA cache_size = -16384; PRAGMA temp_store = MEMORY");
    if (versionOf(db) < SCHEMA_VERSION) migrate(db);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

/** Switching a new database to WAL can fail as busy without waiting, when several processes start together. */
function untilFree<T>(attempt: () => T | null): T {
  for (const deadline = Date.now() + BUSY_TIMEOUT_MS; Date.now() < deadline; Bun.sleepSync(RETRY_MS)) {
    try {
      const result = attempt();
      if (result !== null) return result;
    } catch (error) {
      if (!codeOf(error)?.startsWith("SQLITE_BUSY")) throw error;
    }
  }
  throw new ProbeError(
    "The index stayed locked for a minute; stop the other probe processes in this project and try again",
  );
}

function exclusively<T>(path: string, work: () => T): T {
  const release = untilFree(() => tryLock(`${path}.rebuild-lock`));
  try {
    return work();
  } finally {
    release();
  }
}

function deleteDatabase(path: string): void {
  for (const suffix of DATABASE_SUFFIXES.toReversed()) rmSync(path + suffix, { force: true });
}

/** The database, or why it must be built anew. */
function tryConnect(path: string): Database | string {
  try {
    return untilFree(() => connect(path));
  } catch (error) {
    if (error instanceof ForeignDatabase)
      return "The index was written by another program, such as the Python probe, so it is being rebuilt";
    if (isDamage(error)) return DAMAGE_NOTICE;
    throw error;
  }
}

/** Under the lock it looks again, since another process may have just done the same. */
function connectAnew(path: string): { db: Database; notice?: string } {
  return exclusively(path, () => {
    const found = inodeOf(path) === undefined ? undefined : tryConnect(path);
    if (typeof found === "object") return { db: found };
    // The log of a deleted database may still be in use by a server, and must not be taken for the new one's.
    deleteDatabase(path);
    return { db: untilFree(() => connect(path)), notice: found };
  });
}

/** An open index database. The other files of this folder hold the SQL, as functions that take it. */
export class Store {
  readonly db: Database;
  /** Why the database was built anew on opening, if it was. */
  readonly notice: string | undefined;
  private readonly inode: number | undefined;
  private vectorExtension: boolean | undefined;

  constructor(readonly path: string) {
    const found = inodeOf(path) === undefined ? undefined : tryConnect(path);
    const { db, notice } = typeof found === "object" ? { db: found } : connectAnew(path);
    this.db = db;
    this.notice = notice;
    this.inode = inodeOf(path);
  }

  /** Deletes the database, unless another process has replaced it already. While it is open, its inode is not reused. */
  discard(): void {
    exclusively(this.path, () => {
      if (inodeOf(this.path) === this.inode) deleteDatabase(this.path);
    });
  }

  /** False once the file was deleted or replaced. Throws if a newer probe has migrated it meanwhile. */
  isCurrent(): boolean {
    if (inodeOf(this.path) !== this.inode) return false;
    refuseNewer(this.db, this.path);
    return true;
  }

  hasVectorExtension(): boolean {
    this.vectorExtension ??= loadVectorExtension(this.db);
    return this.vectorExtension;
  }

  /** Runs `work` on one snapshot of the index. */
  read<T>(work: () => T): T {
    return this.db.transaction(work).deferred();
  }

  write<T>(work: () => T): T {
    return this.db.transaction(work).immediate();
  }

  close(): void {
    this.db.close();
  }
}
