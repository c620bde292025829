/** Edits to files that belong to the user and to other programs. */
import { existsSync, lstatSync, readFileSync, readlinkSync, realpathSync, rmSync, statSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { writeAtomically } from "../runtime/atomic-write.ts";
import { codeOf, messageOf, ProbeError } from "../runtime/errors.ts";
import { rememberFile, type Undo } from "./undo.ts";

export function readUserFile(path: string, encoding: BufferEncoding = "utf8"): string | undefined {
  try {
    if (!statSync(path).isFile()) throw new Error("it is not a file");
    return readFileSync(path, encoding);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw new ProbeError(`Cannot read ${path} (${codeOf(error) ?? messageOf(error)}); put that right and try again`);
  }
}

/** Settings are often links into a dotfiles repository, and must stay so. */
function linkTarget(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return lstatSync(path, { throwIfNoEntry: false }) ? resolve(dirname(path), readlinkSync(path)) : path;
}

/** Replaces the file atomically. It keeps its mode; a new file is private unless `newMode` says otherwise. */
export function writeUserFile(
  path: string,
  text: string,
  undo: Undo = [],
  { encoding = "utf8", newMode = 0o600 }: { encoding?: BufferEncoding; newMode?: number } = {},
): void {
  if (readUserFile(path, encoding) === text) return;
  try {
    const target = linkTarget(path);
    rememberFile(target, undo);
    const mode = statSync(target, { throwIfNoEntry: false })?.mode ?? newMode;
    writeAtomically(target, Buffer.from(text, encoding), mode & 0o777);
  } catch (error) {
    throw new ProbeError(`Cannot write ${path} (${codeOf(error) ?? messageOf(error)}); put that right and try again`);
  }
}

/** If it is a link, that stays, and the file behind it goes. */
export function removeUserFile(path: string): void {
  rmSync(linkTarget(path));
}

export const real = (path: string) => (existsSync(path) ? realpathSync(path) : path);

export function isInside(path: string, folder: string): boolean {
  return [folder, real(folder)].some((form) => path.startsWith(join(form, sep)));
}

/** A cloned repository may hold a link that leads anywhere. */
export function assertInProject(path: string, root: string): void {
  let existing = path;
  while (!lstatSync(existing, { throwIfNoEntry: false })) existing = dirname(existing);
  if (existsSync(existing) && isInside(realpathSync(existing) + sep, root)) return;
  throw new ProbeError(`${existing} leads out of the project; remove that link`);
}

export function malformed(path: string, fault: string): ProbeError {
  return new ProbeError(`${path} is malformed (${fault}) and was left untouched; repair it and try again`);
}
