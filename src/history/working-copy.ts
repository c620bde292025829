/** From a file as it is on disk to the same file in a commit. Paths here start from the top of the checkout. */
import { existsSync } from "node:fs";
import { basename, extname, join } from "node:path";
import type { Git } from "./git.ts";
import { type Hunk, parseHunk } from "./hunks.ts";

export interface Committed {
  /** Its name in the commit. */
  path: string;
  /** What turns it into the file on disk. */
  edits: Hunk[];
}

const MOST_RENAME_CANDIDATES = 20;

/** As git judges a rename. */
const LEAST_SHARE_KEPT = 0.5;

export function countLines(bytes: Uint8Array): number {
  const breaks = bytes.reduce((count, byte) => count + Number(byte === 10), 0);
  return breaks + Number(bytes.length > 0 && bytes.at(-1) !== 10);
}

/** The id of a file's contents in a commit. A path with a line break cannot be asked for. */
export async function blobAt(git: Git, tip: string, path: string): Promise<string | undefined> {
  if (/[\r\n]/.test(path)) return undefined;
  const [line] = await git.lines(["cat-file", "--batch-check=%(objecttype) %(objectname)"], [`${tip}:${path}`]);
  return /^blob ([0-9a-f]+)$/.exec(line ?? "")?.[1];
}

/** White space is ignored, since line ends differ between disk and commit on Windows, and indenting moves no line. */
async function editsSince(git: Git, blob: string, copy: string): Promise<Hunk[]> {
  const [original = ""] = await git.lines(["unpack-file", blob]);
  const options = [
    "--no-index",
    "--text",
    "-U0",
    "--ignore-all-space",
    "--histogram",
    "--no-ext-diff",
    "--no-textconv",
  ];
  return (await git.lines(["diff", ...options, "--", original, copy])).flatMap((line) => parseHunk(line) ?? []);
}

/** The commit's files that are gone from the disk, those named most like `path` first. */
async function goneFiles(git: Git, tip: string, path: string): Promise<string[]> {
  const listed = (await Array.fromAsync(git.records(["ls-tree", "-r", "-z", "--name-only", tip], [], "\0"))).flat();
  const likeness = (other: string) =>
    Number(basename(other) === basename(path)) + Number(extname(other) === extname(path));
  return listed
    .filter((other) => !existsSync(join(git.repository.top, other)))
    .sort((a, b) => likeness(b) - likeness(a))
    .slice(0, MOST_RENAME_CANDIDATES);
}

/** Finds the file in the commit, also if it was renamed since. Undefined if it is new. */
export async function findCommitted(
  git: Git,
  tip: string,
  path: string,
  bytes: Uint8Array,
): Promise<Committed | undefined> {
  const copy = git.keep(bytes);
  // A disk may spell accents decomposed where git has them composed.
  for (const spelling of new Set([path, path.normalize("NFC")])) {
    const blob = await blobAt(git, tip, spelling);
    if (blob) return { path: spelling, edits: await editsSince(git, blob, copy) };
  }
  const lines = countLines(bytes);
  let best: { found?: Committed; share: number } = { share: LEAST_SHARE_KEPT };
  for (const other of await goneFiles(git, tip, path)) {
    const blob = await blobAt(git, tip, other);
    if (!blob) continue;
    const edits = await editsSince(git, blob, copy);
    const sum = (side: keyof Hunk) => edits.reduce((count, edit) => count + edit[side].count, 0);
    const kept = lines - sum("after");
    const share = kept / Math.max(lines, kept + sum("before"));
    if (best.found ? share > best.share : share >= best.share) best = { found: { path: other, edits }, share };
  }
  return best.found;
}
