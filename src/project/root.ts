import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { STATE_FOLDER } from "../files/walk.ts";
import { UsageError } from "../runtime/errors.ts";
import { homeFolder } from "../runtime/folders.ts";

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** A root that the user named, taken as it is. */
export function namedRoot(folder: string): string {
  if (!isFolder(folder)) throw new UsageError(`${folder} is not a folder; name the project's folder`);
  return realpathSync(folder);
}

/** The nearest folder upward that marks a project, else the start. Null if that would be the home folder or `/`. */
export function findRoot(start: string): string | null {
  if (!isFolder(start)) return null;
  const home = isFolder(homeFolder()) ? realpathSync(homeFolder()) : null;
  const isTooWide = (folder: string) => folder === home || folder === dirname(folder);
  const first = realpathSync(start);
  for (let folder = first; !isTooWide(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, STATE_FOLDER)) || existsSync(join(folder, ".git"))) return folder;
  }
  return isTooWide(first) ? null : first;
}
