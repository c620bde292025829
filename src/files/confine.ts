import { readdirSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { ProbeError } from "../runtime/errors.ts";

/** With links resolved as far as the path exists, and a name found even if its accents are composed differently. */
function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    if (path === dirname(path)) return path;
  }
  const parent = realPath(dirname(path));
  const name = basename(path);
  try {
    return join(parent, readdirSync(parent).find((entry) => entry.normalize() === name.normalize()) ?? name);
  } catch {
    return join(parent, name);
  }
}

const LONGEST_PATH = 4096;

function leadsOut(path: string): boolean {
  return path.split(sep)[0] === ".." || isAbsolute(path);
}

/**
 * The path from the root ("" for the root itself) of one given relative to `base`. Refuses any that leads outside.
 * For a path that is only matched and never opened, `keepLinksOut` leaves a link out of the root as it is written.
 */
export function pathInRoot(root: string, base: string, given: string, { keepLinksOut = false } = {}): string {
  if (given.length > LONGEST_PATH || given.includes("\0"))
    throw new ProbeError("That is not a valid path; give a path inside the project");
  const written = resolve(base, given);
  const real = relative(root, realPath(written));
  const path = keepLinksOut && leadsOut(real) ? relative(root, written) : real;
  if (leadsOut(path)) throw new ProbeError(`${given} is outside the project root ${root}; give a path inside it`);
  return path.replaceAll(sep, "/");
}
