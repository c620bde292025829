/** Where a project's index lives. */
import { accessSync, constants, existsSync, lstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { STATE_FOLDER } from "../files/walk.ts";
import { codeOf, ProbeError } from "../runtime/errors.ts";
import { cacheFolder } from "../runtime/folders.ts";

export const INDEX_FILE = "probe.db";

const UNWRITABLE = ["EACCES", "EPERM", "EROFS"];

/** Makes `.probe/` ready to write in, and gives its path. Nothing in it is then a link, which could lead anywhere. */
export function makeStateFolder(root: string): string {
  const folder = join(root, STATE_FOLDER);
  if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new ProbeError(`${folder} is a link or a file, so probe will not write there; remove it`);
  }
  mkdirSync(folder, { recursive: true });
  accessSync(folder, constants.W_OK);
  const entries = readdirSync(folder, { withFileTypes: true });
  const link = entries.find((entry) => entry.isSymbolicLink());
  if (link) throw new ProbeError(`${join(folder, link.name)} is a link, so probe will not write beside it; remove it`);
  if (!lstatSync(join(folder, ".gitignore"), { throwIfNoEntry: false })?.size)
    writeFileSync(join(folder, ".gitignore"), "*\n");
  return folder;
}

function cachedFolder(root: string): string {
  return join(cacheFolder(), "projects", `${basename(root)}-${Bun.SHA256.hash(root, "hex").slice(0, 16)}`);
}

/** `.probe/`, or a folder in the cache where that cannot be used. */
export function makeIndexFolder(root: string): { folder: string; warning?: string } {
  try {
    const folder = makeStateFolder(root);
    if (lstatSync(join(folder, INDEX_FILE), { throwIfNoEntry: false }))
      accessSync(join(folder, INDEX_FILE), constants.W_OK);
    return { folder };
  } catch (error) {
    const isReadOnly = UNWRITABLE.includes(codeOf(error) ?? "");
    if (!(isReadOnly || error instanceof ProbeError)) throw error;
    const folder = cachedFolder(root);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return { folder, warning: error instanceof ProbeError ? `${error.message}. The index is in ${folder}` : undefined };
  }
}

export function hasIndex(root: string): boolean {
  const isIndexIn = (folder: string) => existsSync(join(folder, INDEX_FILE)) && lstatSync(folder).isDirectory();
  return [join(root, STATE_FOLDER), cachedFolder(root)].some(isIndexIn);
}

/** The Python tool kept its vectors beside its database. */
export function removeForeignVectors(folder: string): void {
  rmSync(join(folder, "vectors.npy"), { force: true });
}
