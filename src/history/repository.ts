/** Finds the repository that a project belongs to, without running git. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { type Checkout, enclosingCheckout } from "../files/git-checkout.ts";
import { readLines } from "../files/read.ts";
import { ProbeError } from "../runtime/errors.ts";

export interface Repository extends Checkout {
  /** The project's path from the top of the checkout, with a closing slash, or "". */
  prefix: string;
  /** The settings without which git cannot read it, such as `objectformat = sha256`. */
  extensions: string[];
  /** The commits whose parents a shallow clone lacks. */
  boundary: Set<string>;
  /** Whether it was cloned with a filter, so that objects may be missing although nothing is damaged. */
  isPartial: boolean;
}

function real(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

function isInside(folder: string, path: string): boolean {
  return `${real(path)}${sep}`.startsWith(`${real(folder)}${sep}`);
}

function setting(checkout: Checkout, key: string): string | undefined {
  const line = readLines(join(checkout.commonFolder, "config")).findLast(
    (entry) => entry.split("=", 1)[0]?.trim().toLowerCase() === key,
  );
  const value = line?.slice(line.indexOf("=") + 1).trim();
  return value?.replaceAll('"', "");
}

/** A `.git` can point anywhere. A folder elsewhere counts only if it points back, as a worktree's or submodule's does. */
function isOwn(checkout: Checkout): boolean {
  const { top, gitFolder, commonFolder } = checkout;
  if (isInside(top, gitFolder)) return isInside(top, commonFolder);
  const back = readLines(join(gitFolder, "gitdir"))[0];
  const owner = back ? dirname(back) : setting(checkout, "worktree");
  return owner !== undefined && real(resolve(gitFolder, owner)) === real(top);
}

export function findRepository(root: string): Repository {
  const checkout = enclosingCheckout(root);
  if (!checkout) throw new ProbeError(`${root} is not in a git repository, so it has no history; see \`git init\``);
  const { top, gitFolder, commonFolder } = checkout;
  const entry = join(top, ".git");
  if (readLines(join(gitFolder, "HEAD")).length === 0)
    throw new ProbeError(`${entry} is not a git repository that can be read; \`git status\` says what is wrong`);
  if (!isOwn(checkout)) {
    throw new ProbeError(
      `${entry} leads outside the checkout, to a repository that does not name it; if that is yours, run \`git worktree repair\` or set its core.worktree to ${top}`,
    );
  }
  const link = ["objects", "refs", "refs/heads", "packed-refs", "reftable"]
    .map((name) => join(commonFolder, name))
    .find((path) => existsSync(path) && !isInside(commonFolder, path));
  if (link) throw new ProbeError(`${link} is a link out of the repository, which probe does not follow; use a clone`);
  const steps = relative(top, root).split(sep).filter(Boolean);
  return {
    ...checkout,
    prefix: steps.map((step) => `${step}/`).join(""),
    extensions: Object.entries({ objectformat: "sha256", refstorage: "reftable" })
      .filter(([key, value]) => setting(checkout, key) === value)
      .map(([key, value]) => `${key} = ${value}`),
    boundary: new Set(readLines(join(commonFolder, "shallow")).filter(Boolean)),
    isPartial: setting(checkout, "promisor") === "true" || setting(checkout, "partialclone") !== undefined,
  };
}
