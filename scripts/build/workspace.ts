import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { basename, dirname, join, parse } from "node:path";
import { ProbeError } from "../../src/runtime/errors.ts";

export const CHECKOUT = join(import.meta.dir, "../..");
const BUILD_CACHE = join(CHECKOUT, "node_modules/.cache/probe");

export async function run(command: string[], cwd = CHECKOUT): Promise<void> {
  const child = Bun.spawn(command, { cwd, stdout: "pipe", stderr: "pipe" });
  const [stdout, stderr, status] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  if (status !== 0) throw new ProbeError(`${parse(command[0] ?? "").name} ${command[1]} failed:\n${stdout}${stderr}`);
}

/** Lends an empty folder on the cache's file system, so that files can be linked or moved between the two. */
export async function withScratchFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  mkdirSync(BUILD_CACHE, { recursive: true });
  const folder = mkdtempSync(join(BUILD_CACHE, "scratch-"));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Makes a file or folder once. Builds may run side by side, so it is made elsewhere and moved into place. */
export async function cached(name: string, make: (path: string) => Promise<unknown>): Promise<string> {
  const path = join(BUILD_CACHE, name);
  if (existsSync(path)) return path;
  await withScratchFolder(async (scratch) => {
    const made = join(scratch, basename(name));
    await make(made);
    mkdirSync(dirname(path), { recursive: true });
    try {
      renameSync(made, path);
    } catch (error) {
      if (!existsSync(path)) throw error;
    }
  });
  return path;
}

/** Installs npm packages as they are for some platform, and gives the node_modules that holds them. */
export async function installPackages(dependencies: Record<string, string>): Promise<string> {
  const manifest = JSON.stringify({ private: true, dependencies });
  const folder = await cached(`packages/${Bun.hash(manifest).toString(36)}`, async (path) => {
    await Bun.write(join(path, "package.json"), manifest);
    await run([process.execPath, "install", "--ignore-scripts", "--os=*", "--cpu=*"], path);
  });
  return join(folder, "node_modules");
}
