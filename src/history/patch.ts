/** Commits' diffs. */
import type { Git } from "./git.ts";
import { relativeToRoot } from "./log.ts";
import { pathspec } from "./revisions.ts";

export interface FileDiff {
  /** Its name after the change, or before it if it was deleted. */
  path: string;
  /** Its hunks, each from its `@@` line on. */
  lines: string[];
}

export interface Patch {
  hash: string;
  diffs: FileDiff[];
}

/** A longer diff of one file is data or generated, and is left out. */
const MOST_DIFF_CHARACTERS = 200_000;

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", t: "\t", n: "\n", v: "\v", f: "\f", r: "\r" };

/** The path in a `--- a/path` or `+++ b/path` line. Git quotes an unusual one as C does, byte by byte. */
function pathIn(line: string): string | undefined {
  const name = line.slice(4).replace(/\t$/, "");
  if (name === "/dev/null") return undefined;
  if (!name.startsWith('"')) return name.slice(2);
  const bytes = name
    .slice(3, -1)
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
  return Buffer.from(bytes, "latin1").toString();
}

/** Reads `git diff-tree --stdin -p`. Each line of a file's text has a sign before it, so none can pose as a header. */
export async function* parsePatches(
  batches: AsyncIterable<string[]>,
  isWanted: (path: string) => boolean,
): AsyncGenerator<Patch> {
  let patch: Patch | undefined;
  let file = { paths: [] as string[], lines: [] as string[], size: 0 };
  function endFile(): void {
    const path = file.paths.at(-1);
    // Both names count: a renamed secret is still one.
    if (path !== undefined && file.size <= MOST_DIFF_CHARACTERS && file.paths.every(isWanted))
      patch?.diffs.push({ path, lines: file.lines });
    file = { paths: [], lines: [], size: 0 };
  }
  for await (const lines of batches) {
    for (const line of lines) {
      if (line.startsWith("@@") || (file.size > 0 && /^[-+ ]/.test(line))) {
        file.size += line.length + 1;
        if (file.size <= MOST_DIFF_CHARACTERS) file.lines.push(line);
      } else if (line.startsWith("diff --git ")) endFile();
      else if (line.startsWith("--- ") || line.startsWith("+++ ")) {
        const path = pathIn(line);
        if (path !== undefined) file.paths.push(path);
      } else if (/^[0-9a-f]{40,64}$/.test(line)) {
        endFile();
        if (patch) yield patch;
        patch = { hash: line, diffs: [] };
      }
    }
  }
  endFile();
  if (patch) yield patch;
}

export function readPatches(git: Git, hashes: string[], isWanted: (path: string) => boolean): AsyncGenerator<Patch> {
  const options = ["--stdin", "--root", "-r", "-U2", "--find-renames", "--no-ext-diff", "--no-textconv"];
  return parsePatches(
    git.records(["diff-tree", ...options, ...relativeToRoot(git), ...pathspec(git)], hashes),
    isWanted,
  );
}
