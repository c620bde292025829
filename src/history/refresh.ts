/** Brings the history index up to date for the commits that a search covers. */
import { statSync } from "node:fs";
import { join } from "node:path";
import { pacer } from "../runtime/pace.ts";
import type { Task } from "../runtime/task.ts";
import { type PackedFile, replaceFiles } from "../store/files.ts";
import type { Store } from "../store/store.ts";
import { compactIfDue } from "../store/upkeep.ts";
import { diffPieces, messagePieces } from "./chunks.ts";
import { isWorthIndexing } from "./exclusions.ts";
import { type Git, GitFailure } from "./git.ts";
import { type Commit, type Logged, readLog } from "./log.ts";
import { readPatches } from "./patch.ts";
import { unreachable } from "./revisions.ts";
import { diffRow, messageRow, pathOf, storedCommits } from "./rows.ts";

export interface History {
  store: Store;
  git: Git;
  /** Whether a file's diffs may be indexed. */
  admits(path: string): boolean;
}

const COMMITS_IN_BATCH = 500;
const CHUNKS_IN_TRANSACTION = 400;

/** A commit of more files is an import or a reformatting. Its message and paths are indexed, its diff is not. */
const MOST_FILES_WITH_DIFF = 300;

const LACKS_DIFF = "its diff is not in this clone";

/** A commit never changes. What may be indexed of it does: with the ignore rules, and when the clone fetches more. */
function stampOf({ git, admits }: History, commit: Commit, lacksDiff: boolean): string {
  const { boundary, commonFolder } = git.repository;
  const fetched = lacksDiff && statSync(join(commonFolder, "objects/pack"), { throwIfNoEntry: false })?.mtimeMs;
  const admitted = hasDiff(commit) ? commit.files.map(admits) : [];
  return Bun.hash(JSON.stringify([boundary.has(commit.hash), fetched, admitted])).toString(36);
}

export function hasDiff({ isMerge, files }: Commit): boolean {
  return !isMerge && files.length <= MOST_FILES_WITH_DIFF;
}

/** The commits whose diffs a partial clone would have to fetch. */
export async function lackingDiffs(git: Git, entries: Logged[]): Promise<Set<string>> {
  const wanted = [...new Set(entries.flatMap(({ blobs }) => blobs ?? []))];
  const present = new Set(await git.resolve(wanted));
  const lacking = entries.filter(({ blobs }) => !blobs?.every((blob) => present.has(blob)));
  return new Set(lacking.map(({ commit }) => commit.hash));
}

async function indexBatch(history: History, hashes: string[], report: (done: number) => void, task: Task) {
  const { store, git, admits } = history;
  const pause = pacer(task.signal);
  const entries = await readLog(git, hashes);
  const withDiff = entries.filter(({ commit, blobs }) => !blobs || (hasDiff(commit) && commit.files.some(admits)));
  const lacking = await lackingDiffs(git, withDiff);
  const readable = withDiff.map(({ commit }) => commit.hash).filter((hash) => !lacking.has(hash));

  const written = new Set<string>();
  let [rows, chunks]: [PackedFile[], number] = [[], 0];
  for await (const { hash, diffs } of readPatches(git, readable, admits)) {
    const row = diffRow(hash, diffPieces(diffs.filter(isWorthIndexing)));
    rows.push(row);
    written.add(hash);
    chunks += row.chunks.length;
    if (chunks >= CHUNKS_IN_TRANSACTION) {
      replaceFiles(store, [], rows);
      [rows, chunks] = [[], 0];
    }
    report(Math.floor((written.size / readable.length) * hashes.length));
    await pause();
  }
  for (const { commit } of entries) {
    const lacksDiff = lacking.has(commit.hash);
    rows.push(
      messageRow(commit, messagePieces(commit), stampOf(history, commit, lacksDiff), lacksDiff ? LACKS_DIFF : null),
    );
    await pause();
  }
  const outdated = hashes.filter((hash) => !written.has(hash)).map((hash) => pathOf(hash, "diff"));
  replaceFiles(store, outdated, rows);
}

/** Deletes the commits that were rebased or amended away. A search never covers them, so this may as well fail. */
async function forgetUnreachable({ store, git }: History, hashes: string[]): Promise<number> {
  try {
    const gone = await unreachable(git, hashes);
    const paths = gone.flatMap((hash) => [pathOf(hash, "commit"), pathOf(hash, "diff")]);
    replaceFiles(store, paths, []);
    return gone.length;
  } catch (error) {
    if (error instanceof GitFailure) return 0;
    throw error;
  }
}

/** Indexes those of the commits, given newest first, that are new or outdated. */
export async function refreshHistory(history: History, hashes: string[], task: Task) {
  const { commits, others } = storedCommits(history.store, hashes);
  const current = commits.filter(({ commit, stamp, notice }) => stamp === stampOf(history, commit, notice !== null));
  const due = [...new Set(hashes).difference(new Set(current.map(({ commit }) => commit.hash)))].reverse();
  for (let start = 0; start < due.length; start += COMMITS_IN_BATCH) {
    const report = (done: number) =>
      task.progress?.({ label: "Indexing history", done: start + done, total: due.length, unit: "commits" });
    await indexBatch(history, due.slice(start, start + COMMITS_IN_BATCH), report, task);
  }
  const removed = due.length > 0 && others.length > 0 ? await forgetUnreachable(history, others) : 0;
  await compactIfDue(history.store, task.signal);
  return { added: hashes.length - commits.length, changed: commits.length - current.length, removed };
}
