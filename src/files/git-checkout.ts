/** What git's own files say about a checkout. They are read directly: git need not be installed, and nothing runs. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Checkout, repositoryConfig } from "./git-config.ts";
import { readLines, realOrGiven } from "./read.ts";
import { trackedPaths } from "./tracking.ts";

export type { Checkout };

/** The checkout whose top is this folder. */
export function checkoutAt(top: string): Checkout {
  const pointer = readLines(join(top, ".git"))[0]?.match(/^gitdir: (.+)/)?.[1];
  const gitFolder = resolve(top, pointer ?? ".git");
  return { top, gitFolder, commonFolder: resolve(gitFolder, readLines(join(gitFolder, "commondir"))[0] ?? ".") };
}

export function enclosingCheckout(folder: string): Checkout | null {
  if (existsSync(join(folder, ".git"))) return checkoutAt(folder);
  return folder === dirname(folder) ? null : enclosingCheckout(dirname(folder));
}

/** A `.git` file can point at any repository. Git's own worktrees and submodules are those that it points back at. */
function isAcknowledged(checkout: Checkout): boolean {
  const { top, gitFolder, commonFolder } = checkout;
  const isTop = (path: string | undefined) => path !== undefined && realOrGiven(resolve(gitFolder, path)) === top;
  if (gitFolder === commonFolder)
    return (
      realOrGiven(gitFolder) === join(top, ".git") || isTop(new Map(repositoryConfig(checkout)).get("core.worktree"))
    );
  const back = readLines(join(gitFolder, "gitdir"))[0];
  return (
    dirname(realOrGiven(gitFolder)) === join(realOrGiven(commonFolder), "worktrees") && isTop(back && dirname(back))
  );
}

/** Whether both are worktrees of one repository. Their tops must have their links resolved. */
export function isSameRepository(one: Checkout, other: Checkout): boolean {
  return realOrGiven(one.commonFolder) === realOrGiven(other.commonFolder) && [one, other].every(isAcknowledged);
}

/** Whether git tracks anything in a `.probe/` folder, which then came with the repository rather than from the user. */
export function tracksProbeFolder(root: string): boolean {
  const checkout = enclosingCheckout(root);
  try {
    return checkout !== null && trackedPaths(checkout).some((path) => /(^|\/)\.probe(\/|$)/i.test(path));
  } catch {
    return true;
  }
}
