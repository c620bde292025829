/**
 * The user's vectors, shared by all their projects, so that another worktree or clone embeds nothing.
 * It only ever saves work: whatever goes wrong with it, it behaves as if it were empty.
 */
import type { Database } from "bun:sqlite";
import { closeSync, existsSync, mkdirSync, openSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { messageOf } from "../runtime/errors.ts";
import { cacheFolder } from "../runtime/folders.ts";
import { openSqlite } from "../runtime/sqlite.ts";
import { signed } from "./quantize.ts";
import { isDamage } from "./store.ts";
import type { TextHash, Vectors } from "./text-hash.ts";

/** A row's id is its place in the queue for eviction. SQLite cannot tell a damaged vector, so each has a checksum. */
const SCHEMA = `
  CREATE TABLE IF NOT EXISTS models (id INTEGER PRIMARY KEY AUTOINCREMENT, identity TEXT NOT NULL UNIQUE);
  CREATE TABLE IF NOT EXISTS vectors (
    id INTEGER PRIMARY KEY,
    model INTEGER NOT NULL,
    hash BLOB NOT NULL,
    checksum INTEGER NOT NULL,
    vector BLOB NOT NULL,
    UNIQUE (model, hash)
  );
  PRAGMA user_version = 1`;

const MODEL = "(SELECT id FROM models WHERE identity = $identity)";
const BUSY_TIMEOUT_MS = 500;
/** After a failure it is left alone this long, so that a locked cache does not hold up every batch. */
const REST_MS = 10_000;
/** Eviction goes on until the cache is this full, so that it is not due again at the next batch. */
const FULL_AFTER_EVICTION = 0.9;

/** Another layout would get another name, so that two releases on one machine leave each other's alone. */
export function vectorCachePath(): string {
  return join(cacheFolder(), "vectors-1.db");
}

function deleteCache(path: string): void {
  for (const suffix of ["-journal", ""]) rmSync(path + suffix, { force: true });
}

/** Gives the bytes that it held. */
export function emptyVectorCache(warnings: string[]): number {
  const path = vectorCachePath();
  if (!existsSync(path)) return 0;
  try {
    const { size } = statSync(path);
    deleteCache(path);
    return size;
  } catch (error) {
    warnings.push(`The vector cache could not be emptied (${messageOf(error)}); delete ${path} yourself`);
    return 0;
  }
}

function checksum(hash: TextHash, vector: Int8Array): number {
  return Bun.hash.crc32(vector, Number.parseInt(hash.slice(0, 8), 16));
}

function pragma(db: Database, name: string): number {
  return Number(db.query(`PRAGMA ${name}`).values()[0]?.[0]);
}

/** One model's part of the cache. It opens on first use. */
export class VectorCache implements Disposable {
  private readonly path = vectorCachePath();
  private db: Database | undefined;
  private readonly restsUntil = { read: 0, write: 0 };

  constructor(
    private readonly identity: string,
    private readonly mostMegabytes: number,
  ) {}

  /** A rollback journal, unlike WAL, can be read in a read-only folder, as in an agent's sandbox. */
  private open(): Database {
    if (!existsSync(this.path)) {
      mkdirSync(dirname(this.path), { recursive: true });
      closeSync(openSync(this.path, "a", 0o600));
    }
    const db = openSqlite(this.path);
    this.db = db;
    db.run(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}; PRAGMA synchronous = OFF; PRAGMA cache_size = -8192`);
    if (pragma(db, "user_version") === 0) {
      db.run("PRAGMA auto_vacuum = FULL");
      db.transaction(() => db.run(SCHEMA)).immediate();
    }
    return db;
  }

  private attempt<T>(access: "read" | "write", work: (db: Database) => T): T | undefined {
    if (this.mostMegabytes === 0 || Date.now() < this.restsUntil[access]) return undefined;
    if (access === "read" && !this.db && !existsSync(this.path)) return undefined;
    try {
      const db = this.db ?? this.open();
      return access === "read" ? work(db) : db.transaction(() => work(db)).immediate();
    } catch (error) {
      this[Symbol.dispose]();
      if (!(isDamage(error) && this.discard())) this.restsUntil[access] = Date.now() + REST_MS;
      return undefined;
    }
  }

  private discard(): boolean {
    try {
      deleteCache(this.path);
      return true;
    } catch {
      return false;
    }
  }

  isEmpty(): boolean {
    const { identity } = this;
    return !this.attempt("read", (db) => db.query(`SELECT 1 FROM vectors WHERE model = ${MODEL}`).get({ identity }));
  }

  get(hashes: TextHash[]): Vectors {
    const found: Vectors = new Map();
    const rows = this.attempt("read", (db) =>
      db
        .query<{ at: number; id: number; checksum: number; vector: unknown }, { identity: string; hashes: string }>(
          `SELECT wanted.key AS at, vectors.id, checksum, vector FROM json_each($hashes) AS wanted
           CROSS JOIN vectors ON model = ${MODEL} AND hash = unhex(wanted.value)`,
        )
        .all({ identity: this.identity, hashes: JSON.stringify(hashes) }),
    );
    for (const row of rows ?? []) {
      const [hash, vector] = [hashes[row.at], row.vector instanceof Uint8Array && signed(row.vector)];
      if (hash && vector && checksum(hash, vector) === row.checksum) found.set(hash, vector);
    }
    if (rows?.length) this.keepLonger(rows.map(({ id }) => id));
    return found;
  }

  /** Sends used rows to the back of the queue, but only those near eviction, so that most reads write nothing. */
  private keepLonger(ids: number[]): void {
    const middle = this.attempt("read", (db) => (this.fullness(db) > 0.5 ? this.idAt(db, 0.5) : 0)) ?? 0;
    const endangered = ids.filter((id) => id < middle);
    if (endangered.length === 0) return;
    this.attempt("write", (db) => {
      const move = db.query("UPDATE vectors SET id = (SELECT max(id) + 1 FROM vectors) WHERE id = ?");
      for (const id of endangered) move.run(id);
    });
  }

  private fullness(db: Database): number {
    const pages = pragma(db, "page_count") - pragma(db, "freelist_count");
    return (pages * pragma(db, "page_size")) / (this.mostMegabytes * 1e6);
  }

  /** The id that lies this share of the way from the oldest row's to the newest's. Undefined if there are no rows. */
  private idAt(db: Database, share: number): number | undefined {
    const { first, last } = db
      .query<{ first: number | null; last: number }, []>(
        "SELECT (SELECT min(id) FROM vectors) AS first, (SELECT max(id) FROM vectors) AS last",
      )
      .get() ?? { first: null, last: 0 };
    return first === null ? undefined : first + (last - first) * share;
  }

  private evict(db: Database): void {
    if (this.fullness(db) <= 1) return;
    while (this.fullness(db) > FULL_AFTER_EVICTION) {
      const last = this.idAt(db, (1 - FULL_AFTER_EVICTION) / 2);
      if (last === undefined) return;
      db.query("DELETE FROM vectors WHERE id <= ?").run(last);
    }
  }

  put(vectors: Vectors): void {
    if (vectors.size === 0) return;
    const { identity } = this;
    this.attempt("write", (db) => {
      db.query("INSERT OR IGNORE INTO models (identity) VALUES (?)").run(identity);
      const add = db.query(`INSERT OR REPLACE INTO vectors VALUES (NULL, ${MODEL}, unhex($hash), $checksum, $vector)`);
      for (const [hash, vector] of vectors) add.run({ identity, hash, checksum: checksum(hash, vector), vector });
      this.evict(db);
    });
  }

  remove(hashes: TextHash[]): void {
    if (this.isEmpty()) return;
    this.attempt("write", (db) =>
      db
        .query(`DELETE FROM vectors WHERE model = ${MODEL} AND hash IN (SELECT unhex(value) FROM json_each($hashes))`)
        .run({ identity: this.identity, hashes: JSON.stringify(hashes) }),
    );
  }

  [Symbol.dispose](): void {
    this.db?.close();
    this.db = undefined;
  }
}
