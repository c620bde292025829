/** Commits that a query names by their hash. They are looked up in git, so their age and their branch do not matter. */
import { diffPieces } from "./chunks.ts";
import { isWorthIndexing } from "./exclusions.ts";
import type { Git } from "./git.ts";
import { type Commit, readLog } from "./log.ts";
import { type FileDiff, readPatches } from "./patch.ts";
import { hasDiff, lackingDiffs } from "./refresh.ts";

/** A commit with what may be shown of its diff. */
export interface Change {
  commit: Commit;
  diffs: FileDiff[];
}

/** Fewer digits would be taken for words and numbers too often. */
const HASH = /(?<![\w-])[0-9a-f]{7,64}(?![\w-])/gi;
const MOST_HASHES = 5;

/** The words of a query that may be hashes, in lower case, and whether it has no others. */
export function hashesIn(query: string): { hashes: string[]; isAll: boolean } {
  const hashes = [...new Set(query.match(HASH)?.map((hash) => hash.toLowerCase()))];
  const isAll = hashes.length > 0 && hashes.length <= MOST_HASHES && !/[\p{L}\d]/u.test(query.replace(HASH, ""));
  return { hashes: hashes.slice(0, MOST_HASHES), isAll };
}

/** Every commit whose hash starts so. A branch or tag that is spelled like a hash does not count. */
export async function commitsStartingWith(git: Git, start: string): Promise<string[]> {
  const objects = await git.lines(["rev-parse", `--disambiguate=${start}`]);
  const commits = await git.resolve(objects.map((id) => `${id}^{commit}`));
  return objects.filter((id, i) => id.startsWith(start) && commits[i] === id);
}

/** The commits, with the diffs that the index would take, and how many have a diff that the clone lacks. */
export async function readChanges(
  git: Git,
  hashes: string[],
  admits: (path: string) => boolean,
): Promise<{ changes: Change[]; lacking: number }> {
  const entries = await readLog(git, hashes);
  const withDiff = entries.filter(({ commit, blobs }) => !blobs || (hasDiff(commit) && commit.files.some(admits)));
  const lacking = await lackingDiffs(git, withDiff);
  const readable = withDiff.map(({ commit }) => commit.hash).filter((hash) => !lacking.has(hash));
  const patches = await Array.fromAsync(readPatches(git, readable, admits));
  const diffsOf = (commit: Commit) => patches.find(({ hash }) => hash === commit.hash)?.diffs.filter(isWorthIndexing);
  return { changes: entries.map(({ commit }) => ({ commit, diffs: diffsOf(commit) ?? [] })), lacking: lacking.size };
}

/** The start of a diff, about a chunk long, source before tests; and how many changed lines that leaves out. */
export function excerptOf(diffs: FileDiff[]): { file: string; text: string; omitted: number } | undefined {
  const [first] = diffPieces(diffs);
  if (!first?.file) return undefined;
  const changed = (lines: string[]) => lines.filter((line) => /^[-+]/.test(line)).length;
  const omitted = changed(diffs.flatMap(({ lines }) => lines)) - changed(first.text.split("\n"));
  return { file: first.file, text: first.text, omitted };
}
