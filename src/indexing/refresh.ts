/**
 * How the disk becomes an index:
 *
 * 1. `freshness.ts` decides where to look, going by `watcher.ts`, and `changes.ts` finds the files that differ.
 * 2. `prepare-all.ts` hands those to worker processes, where `prepare.ts` extracts, chunks and tokenizes each.
 * 3. This file commits the results. From then on keywords find them.
 * 4. `backlog.ts` later gives the new chunks their vectors.
 */
import { isHeavyFormat } from "../extract/formats.ts";
import { roleOf } from "../files/role.ts";
import type { FoundFile } from "../files/walk.ts";
import { pacer } from "../runtime/pace.ts";
import type { Task } from "../runtime/task.ts";
import { getFact, setFact } from "../store/facts.ts";
import { getFile, type PackedFile, replaceFiles, restampFile } from "../store/files.ts";
import type { Store } from "../store/store.ts";
import { compactIfDue } from "../store/upkeep.ts";
import { type Changes, findChanges, type ScanOptions, type Tree } from "./changes.ts";
import { applyMetadataRules, type MetadataRule, metadataResolver } from "./metadata-rules.ts";

export interface Source extends Tree {
  metadataRules: MetadataRule[];
}

export interface Refreshed {
  added: number;
  changed: number;
  removed: number;
  chunks: number;
  /** The first few of the files that were added, changed or removed. */
  examples: { path: string; change: "added" | "changed" | "removed" }[];
  /** Files that were read in this refresh and could not be indexed. */
  failures: { file: string; reason: string }[];
  /** Files that were indexed with something to say, such as a guessed encoding. */
  notices: { path: string; notice: string }[];
  seen: number;
}

export function nothingRefreshed(): Refreshed {
  return { added: 0, changed: 0, removed: 0, chunks: 0, examples: [], failures: [], notices: [], seen: 0 };
}

/** Large transactions index faster; short ones let other processes write, and lose less to a crash. */
const CHUNKS_PER_COMMIT = 2000;
const MS_PER_COMMIT = 1000;
const REMOVALS_PER_COMMIT = 100;

const MOST_EXAMPLES = 8;

function count(result: Refreshed, path: string, change: "added" | "changed" | "removed"): void {
  result[change]++;
  if (result.examples.length < MOST_EXAMPLES) result.examples.push({ path, change });
}

function commit(store: Store, gone: string[], files: PackedFile[], result: Refreshed): void {
  if (gone.length + files.length === 0) return;
  const wereIndexed = new Set(replaceFiles(store, gone, files).flatMap((file) => (file.skipped ? [] : file.path)));
  for (const file of files) {
    if (file.skipped) {
      if (file.isFailure) result.failures.push({ file: file.path, reason: file.skipped });
      continue;
    }
    count(result, file.path, wereIndexed.delete(file.path) ? "changed" : "added");
    if (file.notice) result.notices.push({ path: file.path, notice: file.notice });
    result.chunks += file.chunks.length;
  }
  for (const path of wereIndexed) count(result, path, "removed");
}

/** Someone may search before a first index is done, so the files most likely to be wanted come first. */
function likeliestFirst(files: FoundFile[]): FoundFile[] {
  const groups = Map.groupBy(files, ({ path }) => (isHeavyFormat(path) ? 2 : roleOf(path) === "main" ? 0 : 1));
  return ([0, 1, 2] as const).flatMap((group) => groups.get(group) ?? []);
}

async function indexFiles(
  source: Source,
  files: FoundFile[],
  full: boolean,
  result: Refreshed,
  task: Task,
): Promise<void> {
  const { prepareAll } = await import("./prepare-all.ts");
  const resolveMetadata = metadataResolver(source.metadataRules);
  let waiting: PackedFile[] = [];
  let chunks = 0;
  let due = performance.now() + MS_PER_COMMIT;
  let done = 0;

  function flush(): void {
    commit(source.store, [], waiting, result);
    [waiting, chunks, due] = [[], 0, performance.now() + MS_PER_COMMIT];
  }

  function isStillNeeded(file: FoundFile): boolean {
    const isNeeded = full || getFile(source.store, file.path)?.stamp !== file.stamp;
    if (!isNeeded) done++;
    return isNeeded;
  }

  function take(prepared: PackedFile[]): void {
    for (const file of prepared) {
      waiting.push(file.skipped ? file : { ...file, metadata: resolveMetadata(file) });
      chunks += file.chunks.length;
    }
    if (chunks >= CHUNKS_PER_COMMIT || performance.now() >= due) flush();
    done += prepared.length;
    task.progress?.({ label: "Indexing", done, total: files.length, unit: "files" });
  }

  await prepareAll(source.root, likeliestFirst(files), { isStillNeeded, take }, task.signal);
  flush();
}

async function applyChanges(source: Source, changes: Changes, full: boolean, task: Task): Promise<Refreshed> {
  const { store } = source;
  const result = { ...nothingRefreshed(), seen: changes.seen };
  const pause = pacer(task.signal);
  for (let at = 0; at < changes.gone.length; at += REMOVALS_PER_COMMIT) {
    commit(store, changes.gone.slice(at, at + REMOVALS_PER_COMMIT), [], result);
    await pause();
  }
  if (changes.touched.length > 0) {
    store.write(() => {
      for (const state of changes.touched) restampFile(store, state);
    });
  }
  const files = [...changes.changed, ...changes.added];
  if (files.length > 0) await indexFiles(source, files, full, result, task);
  return result;
}

/** Brings the keyword index in line with the disk. Embedding is separate: see backlog.ts. */
export async function refresh(source: Source, options: Omit<ScanOptions, "signal">, task: Task): Promise<Refreshed> {
  const { store } = source;
  applyMetadataRules(store, source.metadataRules);
  const changes = await findChanges(source, { ...options, signal: task.signal });
  const result = await applyChanges(source, changes, options.full ?? false, task);
  if (result.added + result.changed + result.removed > 0 || getFact(store, "last_indexed") === null) {
    setFact(store, "last_indexed", new Date().toISOString());
    await compactIfDue(store, task.signal);
  }
  return result;
}
