/** Native code cannot read from inside the binary, so its libraries and the model are written out, once. */
import { accessSync, chmodSync, constants, lstatSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { assetSource, readAsset, unpackedDigests } from "./assets.ts";
import { writeAtomically } from "./atomic-write.ts";
import { codeOf, messageOf, ProbeError } from "./errors.ts";
import { cacheFolder, makePrivate, temporaryFolder } from "./folders.ts";
import { removeFolder } from "./remove-folder.ts";
import { VERSION } from "./version.ts";

const FOLDER_PREFIX = "native-";
/** Two versions may be in use side by side, so the other's folder is not removed at once. */
const KEEP_OTHER_VERSIONS_MS = 30 * 24 * 60 * 60 * 1000;

/** The path of an asset as a real file. Those `beside` it, such as a library that it links to, lie in the same folder. */
export function unpackAsset(name: string, ...beside: string[]): string {
  return join(unpackTogether([name, ...beside]), basename(name));
}

/** The folder that holds all these assets. */
function unpackTogether(names: [string, ...string[]]): string {
  if (!Bun.isStandaloneExecutable) return dirname(assetSource(names[0]));
  const digests = unpackedDigests();
  const version = `${FOLDER_PREFIX}${VERSION}-${Bun.hash(JSON.stringify(digests)).toString(36)}`;
  const shared = temporaryFolder();
  const causes: string[] = [];
  for (const parent of [cacheFolder(), shared]) {
    try {
      if (parent === shared) makePrivate(shared);
      const folder = join(parent, version);
      if (makePrivate(folder)) removeOldVersions(parent);
      for (const name of names) place(name, join(folder, basename(name)), digests[name]);
      return folder;
    } catch (error) {
      causes.push(`${parent} (${codeOf(error) ?? messageOf(error)})`);
    }
  }
  throw new ProbeError(
    `Cannot unpack ${basename(names[0])} into ${causes.join(" or ")}; ` +
      "set XDG_CACHE_HOME to a folder that you can write to and run programs from",
  );
}

function removeOldVersions(parent: string): void {
  for (const name of readdirSync(parent).filter((entry) => entry.startsWith(FOLDER_PREFIX))) {
    const folder = join(parent, name);
    attempt(() => {
      if (Date.now() - lstatSync(folder).mtimeMs > KEEP_OTHER_VERSIONS_MS) removeFolder(folder);
    });
  }
}

/**
 * Any write to a file moves its change time, which cannot be set back. So a stamp of the file as it was when last
 * found whole stands in for hashing it on each start.
 */
function place(name: string, path: string, digest: string | undefined): void {
  const stampFile = `${path}.checked`;
  const stamp = stampOf(path);
  if (stamp === undefined || stamp !== attempt(() => readFileSync(stampFile, "utf8"))) {
    const isWhole = stamp !== undefined && attempt(() => Bun.SHA256.hash(readFileSync(path), "hex")) === digest;
    if (!isWhole) writeAtomically(path, readAsset(name), 0o700);
    // A cache that is whole but read-only still serves.
    attempt(() => chmodSync(path, 0o700));
    attempt(() => writeAtomically(stampFile, stampOf(path) ?? "", 0o600));
  }
  try {
    accessSync(path, constants.X_OK);
  } catch {
    throw new Error("mounted noexec");
  }
}

function stampOf(path: string): string | undefined {
  const stats = lstatSync(path, { bigint: true, throwIfNoEntry: false });
  return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.ctimeNs}` : undefined;
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
