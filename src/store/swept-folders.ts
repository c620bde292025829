/**
 * The folders in which a sweep found the index equal to the disk. Triggers drop a folder's record at any write to one
 * of its files, by whichever process, so a record that exists still speaks for the index.
 */
import { codeOf } from "../runtime/errors.ts";
import type { Store } from "./store.ts";

export interface SweptFolder {
  /** With a closing slash, or "" for the root. */
  prefix: string;
  /** A hash of the rules that were in force inside it. */
  rules: string;
  /** The stamp of git's index, if a verdict rests on it. */
  git_index: string | null;
  /** A hash of its entries' names. */
  listing: string;
  /** A letter for each entry. */
  roles: string;
  /** A hash of its files' sizes and times. */
  stamps: string;
  /** How many files the rules let in. */
  files: number;
  /** JSON. */
  omissions: string | null;
}

const forget = (row: string) =>
  `DELETE FROM swept_folders WHERE prefix = rtrim(${row}.path, replace(${row}.path, '/', ''));
   UPDATE sweep_clock SET writes = writes + 1;`;

/** They hold nothing that a sweep cannot find again, so they are made on first use, in any version of the schema. */
const TABLES = `
  CREATE TABLE IF NOT EXISTS swept_folders (
    prefix TEXT PRIMARY KEY, rules TEXT NOT NULL, git_index TEXT, listing TEXT NOT NULL, roles TEXT NOT NULL,
    stamps TEXT NOT NULL, files INTEGER NOT NULL, omissions TEXT
  ) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS sweep_clock AS SELECT 0 AS writes;
  DELETE FROM swept_folders;
  CREATE TRIGGER IF NOT EXISTS swept_file_added AFTER INSERT ON files BEGIN ${forget("new")} END;
  CREATE TRIGGER IF NOT EXISTS swept_file_removed AFTER DELETE ON files BEGIN ${forget("old")} END;
  CREATE TRIGGER IF NOT EXISTS swept_file_restamped AFTER UPDATE OF stamp ON files BEGIN ${forget("old")} END;
`;

/** Records only save time, so no answer waits for another writer or fails on a full disk for their sake. */
function writeIfFree(store: Store, work: () => void): void {
  const [[patience = 0] = []] = store.db.query("PRAGMA busy_timeout").values();
  store.db.run("PRAGMA busy_timeout = 0");
  try {
    store.write(work);
  } catch (error) {
    if (!/^SQLITE_(BUSY|FULL|IOERR|READONLY)/.test(codeOf(error) ?? "")) throw error;
  } finally {
    store.db.run(`PRAGMA busy_timeout = ${patience}`);
  }
}

/** A number that grows at every write to the files or the records. Undefined while no records can be kept. */
export function sweepClock(store: Store): number | undefined {
  const hasTables = () => store.db.query("SELECT 1 FROM sqlite_schema WHERE name = 'swept_file_added'").get() !== null;
  if (!hasTables()) {
    writeIfFree(store, () => store.db.run(TABLES));
    if (!hasTables()) return undefined;
  }
  return store.db.query<{ writes: number }, []>("SELECT writes FROM sweep_clock").get()?.writes;
}

export function sweptFolders(store: Store): Map<string, SweptFolder> {
  const records = new Map<string, SweptFolder>();
  for (const record of store.db.query<SweptFolder, []>("SELECT * FROM swept_folders").all())
    records.set(record.prefix, record);
  return records;
}

/** Replaces records, unless something was written since the clock showed `since`. */
export function saveSweptFolders(store: Store, since: number, stale: string[], fresh: SweptFolder[]): void {
  if (stale.length + fresh.length === 0) return;
  writeIfFree(store, () => {
    if (sweepClock(store) !== since) return;
    const remove = store.db.query("DELETE FROM swept_folders WHERE prefix = ?");
    const add = store.db.query(
      "INSERT OR REPLACE INTO swept_folders VALUES ($prefix, $rules, $git_index, $listing, $roles, $stamps, $files, $omissions)",
    );
    for (const prefix of stale) remove.run(prefix);
    for (const record of fresh) add.run({ ...record });
    store.db.run("UPDATE sweep_clock SET writes = writes + 1");
  });
}

/** The stamps of the files that lie in none of these folders, which have a closing slash and do not nest. */
export function stampsOutside(store: Store, prefixes: string[]): Map<string, string> {
  // The gaps between the folders, in the order of paths. "0" is the character after "/", and a blob follows all text.
  const rows = store.db
    .query<{ path: string; stamp: string }, [string]>(
      `WITH folders (start) AS (SELECT value FROM json_each(?) UNION ALL SELECT x''),
         gaps AS (SELECT lag(substr(start, 1, length(start) - 1) || '0', 1, '') OVER (ORDER BY start) AS low, start AS high FROM folders)
       SELECT path, stamp FROM gaps CROSS JOIN files ON path >= low AND path < high`,
    )
    .all(JSON.stringify(prefixes));
  return new Map(rows.map(({ path, stamp }) => [path, stamp]));
}
