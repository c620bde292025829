import { closeSync, constants, existsSync, fstatSync, openSync, readFileSync, realpathSync } from "node:fs";
import { decodeText } from "../extract/decode.ts";
import { codeOf, messageOf } from "../runtime/errors.ts";

/** Reads a regular file. It refuses links, and never blocks on a pipe, even one swapped in since the walk. */
export function readRegularFile(path: string, mostBytes: number): Buffer {
  const file = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(file);
    if (!stats.isFile()) throw new Error("not a regular file");
    if (stats.size > mostBytes) throw new Error(`larger than ${Math.round(mostBytes / 2 ** 20)} MB`);
    return readFileSync(file);
  } finally {
    closeSync(file);
  }
}

const MOST_RULE_BYTES = 16 * 2 ** 20;

/** The lines of an ignore file or of one of git's. Like git, it takes one that it cannot read as empty, and says why. */
export function readLines(path: string, onFault?: (reason: string) => void): string[] {
  if (!existsSync(path)) return [];
  try {
    const decoded = decodeText(readRegularFile(path, MOST_RULE_BYTES));
    if ("text" in decoded) return decoded.text.split("\n");
    onFault?.(decoded.unreadable);
  } catch (error) {
    onFault?.(codeOf(error) === "ELOOP" ? "a symbolic link" : whyUnreadable(error));
  }
  return [];
}

/** With its links resolved, if it exists. */
export function realOrGiven(path: string): string {
  try {
    return existsSync(path) ? realpathSync(path) : path;
  } catch {
    return path;
  }
}

export function whyUnreadable(error: unknown): string {
  const code = codeOf(error);
  if (code === "EACCES" || code === "EPERM") return "unreadable: permission denied";
  if (code === "ENOENT") return "unreadable: it was just removed, or its name is not valid UTF-8";
  return `unreadable: ${code ?? messageOf(error)}`;
}
