/** Real code and docs, taken from Debian's Linux source in a fixed order. */
import { copyFileSync, existsSync, linkSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { $ } from "bun";
import { type Bench, count, kept, once } from "./bench.ts";

const PACKAGE = "linux-source-6.1";
const REGISTER_HEADERS = "drivers/gpu/drm/amd/include/";
/** semble skips larger files. */
const MOST_FILE_BYTES = 1_000_000;
/** Larger folders are taken in parts, so that none of them dominates a small input. */
const MOST_FILES_TOGETHER = 50;

export interface Input {
  root: string;
  files: number;
  bytes: number;
}

export function linuxTree({ work }: Bench): Promise<string> {
  return kept(join(work, PACKAGE), async (draft) => {
    await $`apt-get download ${PACKAGE} && dpkg-deb -x ${PACKAGE}_*.deb deb`.cwd(draft).quiet();
    await $`tar -xf deb/usr/src/${PACKAGE}.tar.xz --strip-components=1 && rm -r deb ${PACKAGE}_*.deb`.cwd(draft);
  });
}

/** Hidden files are left out too: the tree's own .gitignore ignores everything. */
const shuffledFiles = once(async (bench) => {
  const tree = await linuxTree(bench);
  const paths = [...new Bun.Glob("**").scanSync(tree)].filter((path) => !path.startsWith(REGISTER_HEADERS)).sort();
  const parts = Map.groupBy(paths, dirname)
    .values()
    .flatMap((files) => Map.groupBy(files, (_, i) => Math.floor(i / MOST_FILES_TOGETHER)).values())
    .map((files) => ({ files, place: Bun.hash.crc32(files[0] ?? "") }));
  const shuffled = [...parts].sort((a, b) => a.place - b.place).flatMap(({ files }) => files);
  bench.notes.add(
    `Code is Debian's ${PACKAGE}: folders in a fixed shuffled order (large ones in parts of ${MOST_FILES_TOGETHER} files), repeated if they run out. Left out: hidden files, files over 1 MB and the generated register headers of ${REGISTER_HEADERS}.`,
  );
  return shuffled
    .map((path) => ({ path, source: join(tree, path), bytes: statSync(join(tree, path)).size }))
    .filter(({ bytes }) => bytes <= MOST_FILE_BYTES);
});

/** Makes `root` hold the first so many files. They are hard links: never write to one. */
export async function layOut(bench: Bench, root: string, files: number): Promise<Input> {
  const all = await shuffledFiles(bench);
  let bytes = 0;
  for (let copy = 0; copy * all.length < files; copy++) {
    for (const file of all.slice(0, files - copy * all.length)) {
      const path = join(root, copy > 0 ? `copy-${copy}` : "", file.path);
      bytes += file.bytes;
      if (existsSync(path)) continue;
      mkdirSync(dirname(path), { recursive: true });
      linkSync(file.source, path);
    }
  }
  return { root, files, bytes };
}

export function describe({ files, bytes }: Input): string {
  return `${count(files)} files, ${(bytes / 1e6).toFixed(bytes < 1e6 ? 2 : 1)} MB`;
}

/** Each program has its own copy, so that none meets another's index. */
export function codeRoot(bench: Bench, files: number, program = "probe"): string {
  return join(bench.projects, `${program}-${files}-files`);
}

export function code(bench: Bench, files: number, program?: string): Promise<Input> {
  return layOut(bench, codeRoot(bench, files, program), files);
}

/** Copies of the kernel's prose, named .txt since mcp-local-rag does not take .rst. */
export async function copyDocs(bench: Bench, root: string, mostBytes: number, prefix = ""): Promise<Input> {
  const input = { root, files: 0, bytes: 0 };
  mkdirSync(root, { recursive: true });
  for (const topic of ["core-api", "process", "dev-tools"]) {
    const folder = join(await linuxTree(bench), "Documentation", topic);
    for (const name of readdirSync(folder).sort()) {
      const { size } = statSync(join(folder, name));
      if (!name.endsWith(".rst") || input.bytes + size > mostBytes) continue;
      copyFileSync(join(folder, name), join(root, `${prefix}${topic}-${name.replace(/rst$/, "txt")}`));
      input.files++;
      input.bytes += size;
    }
  }
  return input;
}

export function docs(bench: Bench, program = "probe"): Promise<Input> {
  bench.notes.add("Docs are from the kernel's Documentation folder, named .txt so that every program takes them.");
  return copyDocs(bench, join(bench.projects, `${program}-${bench.sizes.docsBytes}-docs`), bench.sizes.docsBytes);
}
