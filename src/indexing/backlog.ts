/** Gives pending chunks their vectors. */
import { estimateTokens } from "../chunk/size.ts";
import { roleOf } from "../files/role.ts";
import type { Embedder, Embedding, ProviderSettings } from "../models/types.ts";
import { messageOf } from "../runtime/errors.ts";
import { inLanes } from "../runtime/lanes.ts";
import type { Task } from "../runtime/task.ts";
import {
  type EmbeddedChunk,
  embeddingCounts,
  forgetModel,
  hasVector,
  pendingChunks,
  pendingFiles,
  saveEmbeddings,
  storedDimensions,
} from "../store/embeddings.ts";
import { setFact } from "../store/facts.ts";
import { tryLock } from "../store/lock.ts";
import type { Store } from "../store/store.ts";
import { embeddedText } from "./embedded-text.ts";
import { Worker } from "./worker.ts";

export interface Backlog {
  store: Store;
  embedder: Embedder;
  provider: ProviderSettings;
}

/** How much of the machine a local model may take. */
export type Effort = "in this process" | "background" | "all cores";

/** About a second's work for the local model, or one call to a hosted one. */
const SMALL_BACKLOG = { tokens: 10_000, chunks: 300 };

/** Each worker holds its own copy of the model. */
const MOST_WORKERS = 6;

/** Chunks whose vector exists cost nothing to embed, but a batch of them must still end. */
const MOST_CHUNKS_IN_BATCH = 1000;

interface Pending {
  id: number;
  key: number;
  text: string;
}

function* pending({ store, embedder }: Backlog): Generator<Pending> {
  const files = pendingFiles(store, embedder.identity);
  const { main = [], ...others } = Object.groupBy(files, ({ path }) => roleOf(path));
  for (const file of [...main, ...Object.values(others).flat()]) {
    for (const chunk of pendingChunks(store, embedder.identity, file.id)) {
      yield { id: chunk.id, key: chunk.key, text: embeddedText(file, chunk, embedder.local) };
    }
  }
}

export function isSmall(backlog: Backlog): boolean {
  if (embeddingCounts(backlog.store, backlog.embedder.identity).pending > SMALL_BACKLOG.chunks) return false;
  return pending(backlog).reduce((tokens, { text }) => tokens + estimateTokens(text), 0) <= SMALL_BACKLOG.tokens;
}

function lockOf(store: Store): (() => void) | null {
  return tryLock(`${store.path}.embed-lock`);
}

export function isBeingWorked(store: Store): boolean {
  const release = lockOf(store);
  release?.();
  return release === null;
}

/** A server can swap the model behind a name. If the size shows that, the old vectors go. Says whether they did. */
export function dropVectorsOfOtherSize({ store, embedder }: Backlog, vector: Float32Array): boolean {
  const isOther = (storedDimensions(store, embedder.identity) ?? vector.length) !== vector.length;
  if (isOther) forgetModel(store, embedder.identity);
  return isOther;
}

function workerCount(backlog: Backlog, effort: Effort): number {
  if (!backlog.embedder.local || effort === "in this process") return 0;
  const cores = navigator.hardwareConcurrency;
  return Math.min(MOST_WORKERS, effort === "background" ? Math.ceil(cores / 2) : cores);
}

/** One pass over what is pending now. Gives the number of chunks that it settled. */
async function embedPass(backlog: Backlog, effort: Effort, report: () => void, task: Task): Promise<number> {
  const { store, embedder, provider } = backlog;
  const queue = pending(backlog);
  const claimed = new Set<number>();
  const workers = workerCount(backlog, effort);
  let settled = 0;

  /** Each text is embedded once. A chunk whose text another lane is embedding just now waits for the next pass. */
  function nextBatch(): { chunks: Pending[]; texts: Map<number, string> } {
    const chunks: Pending[] = [];
    const texts = new Map<number, string>();
    while (texts.size < embedder.batchSize && chunks.length < MOST_CHUNKS_IN_BATCH) {
      const { value: chunk, done } = queue.next();
      if (done) break;
      if (claimed.has(chunk.key) && !texts.has(chunk.key)) continue;
      chunks.push(chunk);
      if (hasVector(store, embedder.identity, chunk.key)) continue;
      texts.set(chunk.key, chunk.text);
      claimed.add(chunk.key);
    }
    return { chunks, texts };
  }

  function save(chunks: Pending[], keys: number[], results: Embedding[]): void {
    const sample = results.find((result) => result instanceof Float32Array);
    if (sample) dropVectorsOfOtherSize(backlog, sample);
    const byKey = new Map(keys.map((key, index) => [key, results[index]]));
    const embedded = chunks.map(({ id, key }): EmbeddedChunk => {
      const result = byKey.get(key) ?? "known";
      return { id, key, vector: typeof result === "object" && "refused" in result ? "refused" : result };
    });
    saveEmbeddings(store, embedder.identity, embedded);
    for (const key of keys) claimed.delete(key);
    settled += chunks.length;
  }

  await inLanes(workers || 1, task.signal, async (signal) => {
    using worker = new Worker({ signal, lowPriority: effort === "background" });
    const embed = (texts: string[]) =>
      workers ? worker.run("embed", { provider, texts }) : embedder.embedDocuments(texts, { ...task, signal });
    for (let batch = nextBatch(); batch.chunks.length > 0; batch = nextBatch()) {
      const results = batch.texts.size > 0 ? await embed([...batch.texts.values()]) : [];
      if (!store.isCurrent()) return;
      save(batch.chunks, [...batch.texts.keys()], results);
      report();
      signal.throwIfAborted();
    }
  });
  return settled;
}

/** Embeds until nothing is pending. Gives false, having done nothing, if another process is at it. */
export async function workBacklog(backlog: Backlog, effort: Effort, task: Task): Promise<boolean> {
  const { store, embedder } = backlog;
  const left = () => embeddingCounts(store, embedder.identity).pending;
  const total = left();
  if (total === 0) return true;
  const release = lockOf(store);
  if (!release) return false;
  const report = () =>
    task.progress?.({ label: "Embedding", done: Math.max(0, total - left()), total, unit: "chunks" });
  try {
    if (workerCount(backlog, effort) > 0) await embedder.download?.(task);
    while (store.isCurrent() && left() > 0 && (await embedPass(backlog, effort, report, task)) > 0);
    setFact(store, "embedding_error", null);
    return true;
  } catch (error) {
    // Work in the background has no one to tell, so the next search or `status` reads this.
    if (!task.signal?.aborted) setFact(store, "embedding_error", messageOf(error));
    throw error;
  } finally {
    release();
  }
}

const POLL_MS = 200;

/** Returns once nothing is pending, whichever process does the work. */
export async function finishBacklog(backlog: Backlog, task: Task): Promise<void> {
  const left = () => embeddingCounts(backlog.store, backlog.embedder.identity).pending;
  const total = left();
  while (!(await workBacklog(backlog, isSmall(backlog) ? "in this process" : "all cores", task))) {
    task.progress?.({ label: "Embedding", done: Math.max(0, total - left()), total, unit: "chunks" });
    await Bun.sleep(POLL_MS);
    task.signal?.throwIfAborted();
  }
}
