import { mkdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { assetSource, readAsset } from "./assets.ts";
import { writeAtomically } from "./atomic-write.ts";
import { cacheFolder } from "./folders.ts";
import { VERSION } from "./version.ts";

/** The path of an asset as a real file, for native code, which cannot read from inside the binary. */
export function unpackAsset(name: string): string {
  if (!Bun.isStandaloneExecutable) return assetSource(name);
  const folder = join(cacheFolder(), `native-${VERSION}-${process.platform}-${process.arch}`);
  const path = join(folder, basename(name));
  if (!statSync(path, { throwIfNoEntry: false })) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeAtomically(path, readAsset(name), 0o700);
  }
  return path;
}
