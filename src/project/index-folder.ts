/** Where a project's index lives. */
import { accessSync, constants, existsSync, lstatSync, mkdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { makeStateFolder } from "../files/state-folder.ts";
import { STATE_FOLDER } from "../files/walk.ts";
import { codeOf, ProbeError } from "../runtime/errors.ts";
import { cacheFolder } from "../runtime/folders.ts";

export const INDEX_FILE = "probe.db";

const UNWRITABLE = ["EACCES", "EPERM", "EROFS"];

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
