/** Where a project's index lives. */
import {
  accessSync,
  chmodSync,
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { makeStateFolder } from "../files/state-folder.ts";
import { STATE_FOLDER } from "../files/walk.ts";
import { codeOf, messageOf, ProbeError } from "../runtime/errors.ts";
import { cacheFolder, makePrivate, temporaryFolder } from "../runtime/folders.ts";

export const INDEX_FILE = "probe.db";

const UNWRITABLE = ["EACCES", "EPERM", "EROFS"];

/** A sandbox may leave `TMPDIR` naming a folder that it has closed, and open one of these. */
const OTHER_TEMPORARY_FOLDERS = process.platform === "win32" ? [] : ["/tmp", "/dev/shm"];

/** Where the index may go when the project cannot hold it, best first. */
function otherParents(): string[] {
  return [cacheFolder(), ...new Set([tmpdir(), ...OTHER_TEMPORARY_FOLDERS].map((parent) => temporaryFolder(parent)))];
}

function folderIn(parent: string, root: string): string {
  return join(parent, "projects", `${basename(root)}-${Bun.SHA256.hash(root, "hex").slice(0, 16)}`);
}

/** Only a write tells: Landlock and the macOS sandbox refuse what the permissions allow. */
function requireWritable(folder: string): void {
  if (existsSync(join(folder, INDEX_FILE))) accessSync(join(folder, INDEX_FILE), constants.W_OK);
  // Windows refuses a file that another process is just deleting, so each has its own.
  const trial = join(folder, `write-check-${process.pid}`);
  try {
    writeFileSync(trial, "", { flag: "wx" });
    rmSync(trial, { force: true });
  } catch (error) {
    // On a full disk the index may still answer.
    if (UNWRITABLE.includes(codeOf(error) ?? "")) throw error;
  }
}

function hasLog(folder: string): boolean {
  return Boolean(lstatSync(join(folder, `${INDEX_FILE}-wal`), { throwIfNoEntry: false })?.size);
}

/** Starts from an index that may be read but not written, to spare reading and embedding everything again. */
function copyIndex(from: string, to: string): void {
  const [original, draft] = [join(from, INDEX_FILE), join(to, `${INDEX_FILE}.${process.pid}.copy`)];
  if (existsSync(join(to, INDEX_FILE))) return;
  try {
    if (!lstatSync(from).isDirectory()) return;
    const before = lstatSync(original);
    // A database is whole by itself only while no one is writing to it.
    if (!before.isFile() || hasLog(from)) return;
    copyFileSync(original, draft);
    chmodSync(draft, 0o600);
    // Unlike a rename, a link never replaces an index that another process has begun meanwhile.
    if (lstatSync(original).ctimeMs === before.ctimeMs && !hasLog(from)) linkSync(draft, join(to, INDEX_FILE));
  } catch {
    // There is none, or no room for it. The index is then built.
  } finally {
    rmSync(draft, { force: true });
  }
}

function makeFolderElsewhere(root: string): { folder: string; isTemporary: boolean } {
  const causes: string[] = [];
  for (const parent of otherParents()) {
    const [folder, isTemporary] = [folderIn(parent, root), parent !== cacheFolder()];
    try {
      if (isTemporary) makePrivate(parent);
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      requireWritable(folder);
      return { folder, isTemporary };
    } catch (error) {
      causes.push(`${parent} (${codeOf(error) ?? messageOf(error)})`);
    }
  }
  throw new ProbeError(
    `There is nowhere to keep the index: probe cannot write in ${root}, ${causes.join(" or ")}; set TMPDIR to a folder that it may write in`,
  );
}

/** `.probe/`; where that cannot be used a folder in the cache, and failing that a private temporary one. */
export function makeIndexFolder(root: string): { folder: string; warning?: string } {
  try {
    const folder = makeStateFolder(root);
    requireWritable(folder);
    return { folder };
  } catch (error) {
    if (!(UNWRITABLE.includes(codeOf(error) ?? "") || error instanceof ProbeError)) throw error;
    const { folder, isTemporary } = makeFolderElsewhere(root);
    if (error instanceof ProbeError) return { folder, warning: `${error.message}. The index is in ${folder}` };
    if (!isTemporary) return { folder };
    for (const from of [join(root, STATE_FOLDER), folderIn(cacheFolder(), root)]) copyIndex(from, folder);
    return {
      folder,
      warning: `The project and the cache are read-only, so the index is a temporary one, in ${folder}`,
    };
  }
}

export function hasIndex(root: string): boolean {
  const isIndexIn = (folder: string) => existsSync(join(folder, INDEX_FILE)) && lstatSync(folder).isDirectory();
  return [join(root, STATE_FOLDER), folderIn(cacheFolder(), root)].some(isIndexIn);
}

/** The Python tool kept its vectors beside its database. */
export function removeForeignVectors(folder: string): void {
  rmSync(join(folder, "vectors.npy"), { force: true });
}
