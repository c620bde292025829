import { homedir } from "node:os";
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
