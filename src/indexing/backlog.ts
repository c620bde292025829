/**
 * Gives pending chunks their vectors:
 *
 * 1. `backlog/queue.ts` puts them in order of worth.
 * 2. `backlog/reuse.ts` takes the vectors that exist already.
 * 3. `backlog/embed.ts` has the model make the rest.
 * 4. `backlog/sharing.ts` and `backlog/sync.ts` hand them to the team store, if one is set.
 */
import { estimateTokens } from "../chunk/size.ts";
import type { EmbedTask } from "../models/types.ts";
import { messageOf } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { embeddingCounts, storedDimensions } from "../store/embeddings.ts";
import { setFact } from "../store/facts.ts";
import { dropSomeUnhashed } from "../store/held-vectors.ts";
import type { Store } from "../store/store.ts";
import { adoptReleasedVectors } from "./backlog/adopt.ts";
import { embedPass } from "./backlog/embed.ts";
import { pendingCount, Queue } from "./backlog/queue.ts";
import { embeddingLock, reuseAll, reuseBeside } from "./backlog/reuse.ts";
import { Run } from "./backlog/run.ts";
import { teamOf } from "./backlog/sharing.ts";
import { syncIfNeeded } from "./backlog/sync.ts";
import type { Backlog, Tally } from "./backlog/types.ts";
import { Worker } from "./worker.ts";

export type { Backlog } from "./backlog/types.ts";

/** How much of the machine a local model may take. */
export type Effort = "in this process" | "background" | "all cores";

/** About a second's work for the local model, or one call to a hosted one. */
const SMALL_BACKLOG = { tokens: 10_000, chunks: 300 };

/** Each worker holds its own copy of the model. */
const MOST_WORKERS = 6;

const POLL_MS = 200;

export function isSmall(backlog: Backlog): boolean {
  if (pendingCount(backlog) > SMALL_BACKLOG.chunks) return false;
  const chunks = new Queue(backlog).take(SMALL_BACKLOG.chunks);
  return chunks.reduce((tokens, { text }) => tokens + estimateTokens(text), 0) <= SMALL_BACKLOG.tokens;
}

export function isBeingWorked(store: Store): boolean {
  const release = embeddingLock(store);
  release?.();
  return release === null;
}

function workerCount(backlog: Backlog, effort: Effort): number {
  if (!backlog.embedder.local || effort === "in this process") return 0;
  const cores = navigator.hardwareConcurrency;
  if (effort === "background") return Math.min(MOST_WORKERS, Math.ceil(cores / 2));
  return isSmall(backlog) ? 0 : Math.min(MOST_WORKERS, cores);
}

function reporter(backlog: Backlog, task: Task): () => void {
  const total = pendingCount(backlog);
  return () =>
    task.progress?.({ label: "Embedding", done: Math.max(0, total - pendingCount(backlog)), total, unit: "chunks" });
}

async function settleAll(run: Run, effort: Effort, task: EmbedTask): Promise<void> {
  const { backlog } = run;
  const isLeft = () => backlog.store.isCurrent() && pendingCount(backlog) > 0;
  if (effort !== "in this process") await reuseAll(run, task.signal);
  if (!isLeft()) return;
  const workers = { count: workerCount(backlog, effort), lowPriority: effort === "background" };
  await backlog.embedder.download?.(task);
  while (isLeft()) {
    const before = run.settled;
    if (await embedPass(run, workers, task)) await Bun.sleep(POLL_MS);
    else if (run.settled === before) return;
  }
}

/** Embeds until nothing is pending. Gives false, having done nothing, if another process is at it. */
export async function workBacklog(backlog: Backlog, effort: Effort, task: EmbedTask, tally?: Tally): Promise<boolean> {
  const { store } = backlog;
  if (pendingCount(backlog) === 0) return true;
  const release = embeddingLock(store);
  if (!release) return false;
  try {
    using run = new Run(backlog, tally, reporter(backlog, task));
    await settleAll(run, effort, task).finally(() => run.finish());
    // The team store may be back, and lack what was embedded while it was away.
    if (effort !== "in this process") teamOf(backlog)?.retryNow();
    await syncIfNeeded(backlog, task);
    setFact(store, "embedding_error", null);
    setFact(store, "wanted_files", null);
    return true;
  } catch (error) {
    // Work in the background has no one to tell, so the next search or `status` reads this.
    if (!task.signal?.aborted) setFact(store, "embedding_error", messageOf(error));
    throw error;
  } finally {
    release();
  }
}

/** Fails if a local model that is new to this index cannot be run. */
async function tryNewModel({ store, embedder, provider }: Backlog, task: Task): Promise<void> {
  if (!embedder.local || embedder.builtIn || embeddingCounts(store, embedder.identity).embedded > 0) return;
  await embedder.download?.(task);
  // In a worker, so that its memory goes back to the system.
  using worker = new Worker({ signal: task.signal });
  await worker.run("embed", { provider, texts: ["a trial"] });
}

/** Runs a refresh that `finishBacklog` is to follow, with what is best done before it and beside it. */
export async function beforeFinishing<T>(
  refresh: () => Promise<T>,
  backlog: Backlog,
  task: Task,
  tally: Tally,
): Promise<T> {
  await tryNewModel(backlog, task);
  const team = teamOf(backlog);
  // An index that starts with no vectors shows the store each of its chunks anyway.
  if (team && storedDimensions(backlog.store, backlog.embedder.identity)) team.needsSync = true;
  const refreshed = refresh();
  await reuseBeside(refreshed, backlog, tally).finally(() => refreshed);
  return refreshed;
}

/** Returns once nothing is pending, whichever process does the work. `tally` counts what this one does. */
export async function finishBacklog(backlog: Backlog, task: Task, tally?: Tally): Promise<void> {
  const { store, embedder } = backlog;
  const report = reporter(backlog, task);
  await adoptReleasedVectors(backlog, task.signal);
  await syncIfNeeded(backlog, task);
  // Vectors of a text that the model is no longer shown are of no use to the team. A local model replaces them for free.
  const replacesOld = async () => embedder.local && (await teamOf(backlog)?.isWritable());
  do {
    while (!(await workBacklog(backlog, "all cores", task, tally))) {
      report();
      await Bun.sleep(POLL_MS);
      task.signal?.throwIfAborted();
    }
  } while ((await replacesOld()) && dropSomeUnhashed(store, embedder.identity));
}
