/**
 * Files that ship with probe. An asset is named by its path under node_modules, such as
 * "web-tree-sitter/web-tree-sitter.wasm". From source it is read there; the binary embeds it, compressed.
 */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ProbeError } from "./errors.ts";

/** Where an asset lies when probe runs from source. Package managers may hoist it to any folder above. */
export function assetSource(name: string): string {
  for (let folder = import.meta.dir; folder !== dirname(folder); folder = dirname(folder)) {
    const path = join(folder, "node_modules", name);
    if (existsSync(path)) return path;
  }
  throw new ProbeError(`${name} is not installed; run \`bun install\` in probe's folder`);
}

/** The asset's file name inside the binary. */
export function embeddedName(name: string): string {
  return `${name.replaceAll("/", "+")}.zst`;
}

export function readAsset(name: string): Uint8Array {
  if (!Bun.isStandaloneExecutable) return readFileSync(assetSource(name));
  return Bun.zstdDecompressSync(readFileSync(join(dirname(Bun.main), "assets", embeddedName(name))));
}
