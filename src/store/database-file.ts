/**
 * The files of a database, and their replacement. Windows deletes no file that a process has open, and a server holds
 * its index for hours. A database that cannot be deleted is therefore left where it is, and a substitute beside it is
 * used until both are free. Call what changes files here under the database's lock.
 */
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { writeAtomically } from "../runtime/atomic-write.ts";
import { codeOf } from "../runtime/errors.ts";

/** The database comes first, so that one which cannot be deleted keeps its log. */
const SUFFIXES = ["", "-wal", "-shm", "-journal"];
const IN_USE = ["EBUSY", "EPERM", "EACCES"];
const SUBSTITUTE_ENDING = /^\.[0-9a-f]{8}\b/;

/** It holds the ending of the substitute's name. */
const pointerOf = (path: string) => `${path}.substitute`;

/** The file that stands for the database at `path`. */
export function currentFile(path: string): string {
  if (!existsSync(pointerOf(path))) return path;
  try {
    return path + (SUBSTITUTE_ENDING.exec(readFileSync(pointerOf(path), "utf8"))?.[0] ?? "");
  } catch {
    return path;
  }
}

function unlessInUse(change: () => void): boolean {
  try {
    change();
    return true;
  } catch (error) {
    if (IN_USE.includes(codeOf(error) ?? "")) return false;
    throw error;
  }
}

function deleteDatabase(file: string): void {
  for (const suffix of SUFFIXES) rmSync(file + suffix, { force: true });
}

/** Afterwards `currentFile` names a file that does not exist, and has no log that could be taken for its own. */
export function retire(path: string): void {
  if (unlessInUse(() => deleteDatabase(currentFile(path)))) return;
  writeAtomically(pointerOf(path), `.${crypto.randomUUID().slice(0, 8)}`);
}

/** Gives a substitute the database's own name, if neither is open. SQLite removes a log with its last connection. */
export function settleSubstitute(path: string): void {
  const substitute = currentFile(path);
  if (substitute === path || existsSync(`${substitute}-wal`)) return;
  unlessInUse(() => {
    deleteDatabase(path);
    if (existsSync(substitute)) renameSync(substitute, path);
    rmSync(pointerOf(path));
    const [folder, name] = [dirname(path), basename(path)];
    for (const other of readdirSync(folder))
      if (other.startsWith(name) && SUBSTITUTE_ENDING.test(other.slice(name.length))) rmSync(join(folder, other));
  });
}
