import { linkSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { dependencies } from "../../package.json";
import { GRAMMAR_ASSETS } from "../../src/chunk/languages.ts";
import { EXTRACT_ASSETS } from "../../src/extract/formats.ts";
import { assetSource, embeddedName } from "../../src/runtime/assets.ts";
import { ONNX_WASM_ASSET, onnxAssets } from "../../src/runtime/onnx.ts";
import { SQLITE_LIBRARY_ASSET, vectorExtensionAsset } from "../../src/runtime/sqlite.ts";
import { WORD_LIST_ASSETS } from "../../src/text/spelling.ts";
import { modelAssets } from "./model.ts";
import { buildSqlite } from "./sqlite.ts";
import { isHost, type Target } from "./targets.ts";
import { cached, installPackages } from "./workspace.ts";

export interface Asset {
  name: string;
  path: string;
  /** Whether the binary writes it out for native code to open. */
  unpacked: boolean;
}

/** The files that a name in node_modules stands for: itself, or all those in that folder. */
function installed(name: string, unpacked = false): Asset[] {
  const path = assetSource(name);
  if (!statSync(path).isDirectory()) return [{ name, path, unpacked }];
  return readdirSync(path)
    .sort()
    .flatMap((entry) => installed(`${name}/${entry}`, unpacked));
}

async function vectorExtension(target: Target): Promise<Asset> {
  const name = vectorExtensionAsset(target.platform, target.arch);
  if (isHost(target)) return { name, path: assetSource(name), unpacked: true };
  const modules = await installPackages({ [`sqlite-vec-${target.name}`]: dependencies["sqlite-vec"] });
  return { name, path: join(modules, name), unpacked: true };
}

export async function collectAssets(target: Target): Promise<Asset[]> {
  const model = Object.entries(await modelAssets(target));
  const sqliteLibrary = await buildSqlite(target);
  const native = target.nativeOnnx ? onnxAssets(target.platform, target.arch) : [];
  return [
    ...[...GRAMMAR_ASSETS, ...EXTRACT_ASSETS, ...WORD_LIST_ASSETS, ONNX_WASM_ASSET].flatMap((name) => installed(name)),
    ...native.flatMap((name) => installed(name, true)),
    ...model.map(([name, path]) => ({ name, path, unpacked: true })),
    await vectorExtension(target),
    ...(sqliteLibrary ? [{ name: SQLITE_LIBRARY_ASSET, path: sqliteLibrary, unpacked: true }] : []),
  ];
}

/** Fills `folder` with the compressed assets, and gives the digests of those that will be unpacked. */
export async function stageAssets(assets: Asset[], folder: string, level: number): Promise<Record<string, string>> {
  mkdirSync(folder);
  const staged = await Promise.all(
    [...new Map(assets.map((asset) => [asset.name, asset])).values()].map(async ({ name, path, unpacked }) => {
      const bytes = await Bun.file(path).bytes();
      const digest = Bun.SHA256.hash(bytes, "hex");
      const compressed = await cached(`zstd-${level}/${digest}`, async (file) =>
        Bun.write(file, await Bun.zstdCompress(bytes, { level })),
      );
      linkSync(compressed, join(folder, embeddedName(name)));
      return unpacked ? [[name, digest]] : [];
    }),
  );
  return Object.fromEntries(staged.flat());
}
