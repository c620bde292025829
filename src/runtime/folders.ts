import { chmodSync, lstatSync, mkdirSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";

/** The XDG specification says to ignore a variable that is empty or relative. */
function xdgFolder(variable: string, fallback: string): string {
  const value = process.env[variable];
  return value && isAbsolute(value) ? value : join(homeFolder(), fallback);
}

export function homeFolder(): string {
  return process.env.HOME || homedir();
}

export function configHome(): string {
  return xdgFolder("XDG_CONFIG_HOME", ".config");
}

export function cacheFolder(): string {
  return join(xdgFolder("XDG_CACHE_HOME", ".cache"), "probe");
}

/** Stands in for the cache where that cannot be used. Others may write beside it, so pass it to `makePrivate` first. */
export function temporaryFolder(parent = tmpdir()): string {
  return join(parent, `probe-${process.getuid?.() ?? "cache"}`);
}

/** Makes a folder that no one else can read or put code in, or throws. Says whether it is new. */
export function makePrivate(folder: string): boolean {
  const isNew = mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined;
  if (!process.getuid) return isNew;
  const stats = lstatSync(folder);
  if (!stats.isDirectory() || stats.uid !== process.getuid()) throw new Error("not a folder of your own");
  if (stats.mode & 0o077) chmodSync(folder, 0o700);
  return isNew;
}
