/** Edits to files that belong to the user and to other programs. */
import { existsSync, lstatSync, readFileSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { writeAtomically } from "../runtime/atomic-write.ts";
import { codeOf, messageOf, ProbeError } from "../runtime/errors.ts";
import { rememberFile, type Undo } from "./undo.ts";

export function readUserFile(path: string): string | undefined {
  try {
    if (!statSync(path).isFile()) throw new Error("it is not a file");
    return readFileSync(path, "utf8");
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

/** Replaces the file atomically. It keeps its mode; a new file is private. */
export function writeUserFile(path: string, text: string, undo: Undo = []): void {
  if (readUserFile(path) === text) return;
  try {
    const target = linkTarget(path);
    rememberFile(target, undo);
    writeAtomically(target, text, (statSync(target, { throwIfNoEntry: false })?.mode ?? 0o600) & 0o777);
  } catch (error) {
    throw new ProbeError(`Cannot write ${path} (${codeOf(error) ?? messageOf(error)}); put that right and try again`);
  }
}

export function malformed(path: string, fault: string): ProbeError {
  return new ProbeError(`${path} is malformed (${fault}) and was left untouched; repair it and try again`);
}
