import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { enclosingCheckout, isSameRepository } from "../files/git-checkout.ts";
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

/**
 * The project at `root` as it is in another worktree of its repository, if `folder` is that or the worktree's top.
 * A project that is one folder of a repository is that same folder there. Both have their links resolved.
 */
export function worktreeRoot(root: string, folder: string): string | undefined {
  const [own, other] = [enclosingCheckout(root), enclosingCheckout(folder)];
  if (!own || !other || !isSameRepository(own, other)) return undefined;
  const twin = join(other.top, relative(own.top, root));
  return [twin, other.top].includes(folder) && isFolder(twin) && realpathSync(twin) === twin ? twin : undefined;
}
