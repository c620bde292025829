import type { Database } from "bun:sqlite";
import { lstatSync } from "node:fs";
import { codeOf, ProbeError } from "../runtime/errors.ts";
import { loadVectorExtension, openSqlite } from "../runtime/sqlite.ts";
import { currentFile, retire, settleSubstitute } from "./database-file.ts";
import { tryLock } from "./lock.ts";
import { APPLICATION_ID, migrate, SCHEMA_VERSION, versionOf } from "./schema.ts";

const BUSY_TIMEOUT_MS = 60_000;
const RETRY_MS = 10;

export const DAMAGE_NOTICE = "The index was damaged, so it is being rebuilt";

class ForeignDatabase extends Error {}

/** Whether the error means that the database cannot be trusted and must be built again. */
export function isDamage(error: unknown): boolean {
  const code = codeOf(error) ?? "";
  // A short read is what a file gives that was cut while it was open.
  if (/^SQLITE_(CORRUPT|NOTADB|IOERR_SHORT_READ)/.test(code)) return true;
  return (
    error instanceof Error &&
    /^(no such (table|column|fts5 table): |vtable constructor failed|invalid fts5 file format|unsupported file format)/.test(
      error.message,
    )
  );
}

function inodeOf(path: string): bigint | undefined {
  return lstatSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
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

/**
 * SQLite finds a database's log by its name: on opening, and on closing to delete it. If the database were replaced
 * in between, that would be the new one's log. So opening, closing and replacing each take this lock.
 */
function exclusively<T>(path: string, work: () => T): T {
  const release = untilFree(() => tryLock(`${path}.rebuild-lock`));
  try {
    return work();
  } finally {
    release();
  }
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

function connectOrRebuild(path: string): { db: Database; file: string; inode: bigint | undefined; notice?: string } {
  settleSubstitute(path);
  const found = inodeOf(currentFile(path)) === undefined ? undefined : tryConnect(currentFile(path));
  // Even with no database there: the log of a deleted one may still be in use by a server.
  if (typeof found !== "object") retire(path);
  const file = currentFile(path);
  const opened = typeof found === "object" ? { db: found } : { db: untilFree(() => connect(file)), notice: found };
  return { ...opened, file, inode: inodeOf(file) };
}

/** An open index database. The other files of this folder hold the SQL, as functions that take it. */
export class Store {
  readonly db: Database;
  /** The file that is open: the one asked for, or its substitute. */
  readonly path: string;
  /** Why the database was built anew on opening, if it was. */
  readonly notice: string | undefined;
  private readonly inode: bigint | undefined;
  private vectorExtension: boolean | undefined;
  private isClosed = false;

  constructor(private readonly askedPath: string) {
    const { db, file, inode, notice } = exclusively(askedPath, () => connectOrRebuild(askedPath));
    this.db = db;
    this.path = file;
    this.inode = inode;
    this.notice = notice;
  }

  /** While it is open, its inode is not reused. */
  private isInPlace(): boolean {
    return !this.isClosed && inodeOf(this.path) === this.inode && currentFile(this.askedPath) === this.path;
  }

  private disconnect(): void {
    this.isClosed = true;
    // Without `true` a statement that is still held would keep the file open.
    this.db.close(true);
  }

  /** Closes the database and does away with it, unless another process has replaced it already. */
  discard(): void {
    exclusively(this.askedPath, () => {
      const isInPlace = this.isInPlace();
      this.disconnect();
      if (isInPlace) retire(this.askedPath);
    });
  }

  /** False once it was closed, deleted or replaced. Throws if a newer probe has migrated it meanwhile. */
  isCurrent(): boolean {
    if (!this.isInPlace()) return false;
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
    if (this.isClosed) return;
    try {
      exclusively(this.askedPath, () => this.disconnect());
    } catch {
      // The lock's folder is gone or cannot be written, so nothing is being replaced in it either.
      this.disconnect();
    }
  }
}
