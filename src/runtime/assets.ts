/**
 * Files that ship with probe. An asset is named by its path under node_modules, such as
 * "web-tree-sitter/web-tree-sitter.wasm". From source it is read there; the binary embeds it, compressed.
 */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ProbeError } from "./errors.ts";

/** Set by the build: the SHA-256 of each asset that native code needs as a real file. */
declare const UNPACKED_DIGESTS: Record<string, string>;

/** Package managers may hoist a package to any folder above. */
function findSource(name: string): string | undefined {
  for (let folder = import.meta.dir; folder !== dirname(folder); folder = dirname(folder)) {
    const path = join(folder, "node_modules", name);
    if (existsSync(path)) return path;
  }
  return undefined;
}

/** Where an asset lies when probe runs from source. */
export function assetSource(name: string): string {
  const path = findSource(name);
  if (!path) throw new ProbeError(`${name} is not installed; run \`bun install\` in probe's folder`);
  return path;
}

/** The asset's file name inside the binary. */
export function embeddedName(name: string): string {
  return `${name.replaceAll("/", "+")}.zst`;
}

function embeddedPath(name: string): string {
  return join(dirname(Bun.main), "assets", embeddedName(name));
}

export function hasAsset(name: string): boolean {
  return Bun.isStandaloneExecutable ? existsSync(embeddedPath(name)) : findSource(name) !== undefined;
}

export function readAsset(name: string): Uint8Array {
  if (!Bun.isStandaloneExecutable) return readFileSync(assetSource(name));
  return Bun.zstdDecompressSync(readFileSync(embeddedPath(name)));
}

export function unpackedDigests(): Record<string, string> {
  return Bun.isStandaloneExecutable ? UNPACKED_DIGESTS : {};
}
