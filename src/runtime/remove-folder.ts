import { lstatSync, readdirSync, rmSync, unlinkSync } from "node:fs";
import { join } from "node:path";

/** `lstat` calls a junction a link, and `unlink` removes one without touching what it leads to. */
function removeLinks(path: string): void {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats?.isSymbolicLink()) unlinkSync(path);
  else if (stats?.isDirectory()) for (const name of readdirSync(path)) removeLinks(join(path, name));
}

/**
 * Removes a folder with all that is in it. Links go first and by themselves: on Windows a junction is a folder as well,
 * which a recursive removal may fail on or go into. There a file may also stay locked for a moment after its process.
 */
export function removeFolder(path: string): void {
  removeLinks(path);
  rmSync(path, { recursive: true, force: true, maxRetries: 5 });
}
