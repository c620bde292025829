/** Has the model embed what is pending, each text once. */
import type { Embedding, EmbedTask, ProviderSettings } from "../../models/types.ts";
import { inLanes } from "../../runtime/lanes.ts";
import type { TextHash } from "../../store/text-hash.ts";
import { Worker } from "../worker.ts";
import { Queue } from "./queue.ts";
import type { Run } from "./run.ts";
import type { Pending } from "./types.ts";

/** About half a second's work for the local model, so that an interruption loses little. */
const LOCAL_BATCH_TOKENS = 3000;

type Embed = (texts: string[], task: EmbedTask) => Promise<Embedding[]>;

/** With a second batch waiting for it, a worker has work while its last one is being saved. */
const BATCHES_FOR_EACH_WORKER = 2;

/** A worker takes one job at a time, so calls wait their turn. */
function embedIn(worker: Worker, provider: ProviderSettings): Embed {
  let last = Promise.resolve<Embedding[]>([]);
  return (texts) => {
    last = last.then(() => worker.run("embed", { provider, texts }));
    return last;
  };
}

/** Saves the results of a hosted model as they arrive, since each was paid for. */
async function embedBatch(run: Run, embed: Embed, chunks: Pending[], task: EmbedTask): Promise<void> {
  const unsaved = Map.groupBy(chunks, ({ text }) => text);
  function received(texts: string[], results: Embedding[]): void {
    const fresh: [Pending[], Embedding][] = [];
    for (const [at, text] of texts.entries()) {
      const [own, result] = [unsaved.get(text), results[at]];
      if (own && result && unsaved.delete(text)) fresh.push([own, result]);
    }
    if (fresh.length > 0) run.keep(fresh);
  }
  const texts = [...unsaved.keys()];
  if (texts.length > 0) received(texts, await embed(texts, { ...task, received }));
}

/** One pass over what is pending now, in this process if there are no `workers`. Says if it left any to another indexer. */
export async function embedPass(
  run: Run,
  workers: { count: number; lowPriority: boolean },
  task: EmbedTask,
): Promise<boolean> {
  const { store, embedder, provider } = run.backlog;
  const queue = new Queue(run.backlog);
  /** A chunk whose text another lane is embedding waits for the next pass. */
  const inFlight = new Set<TextHash>();
  let isContested = false;

  /** The claim comes before the look-up, so that no text falls between another indexer's claim and its vector. */
  async function settle(embed: Embed, chunks: Pending[], signal: AbortSignal): Promise<void> {
    await using claim = await run.claim(chunks);
    const missing = await run.reuse(chunks);
    const ours = missing.filter(({ hash }) => claim.has(hash));
    isContested ||= ours.length < missing.length;
    await embedBatch(run, embed, ours, { ...task, signal }).finally(() => run.publish());
  }

  async function work(embed: Embed, signal: AbortSignal): Promise<void> {
    while (store.isCurrent()) {
      const batch = queue.take(embedder.batchSize, embedder.local ? LOCAL_BATCH_TOKENS : undefined);
      if (batch.length === 0) return;
      const chunks = batch.filter(({ hash }) => !inFlight.has(hash));
      for (const { hash } of chunks) inFlight.add(hash);
      await settle(embed, chunks, signal);
      for (const { hash } of chunks) inFlight.delete(hash);
      signal.throwIfAborted();
    }
  }

  await inLanes(workers.count || 1, task.signal, async (signal) => {
    if (workers.count === 0) return work(embedder.embedDocuments, signal);
    using worker = new Worker({ signal, lowPriority: workers.lowPriority });
    const embed = embedIn(worker, provider);
    await inLanes(BATCHES_FOR_EACH_WORKER, signal, (stopped) => work(embed, stopped));
  });
  return isContested;
}
