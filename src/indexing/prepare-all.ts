/** Spreads the reading of many files over worker processes. */
import { isHeavyFormat } from "../extract/formats.ts";
import type { FoundFile } from "../files/walk.ts";
import { inLanes } from "../runtime/lanes.ts";
import { pacer } from "../runtime/pace.ts";
import type { PackedFile } from "../store/files.ts";
import { skippedFile, unreadState } from "./file-state.ts";
import { OverCap, readingCaps, Worker, WorkerDied } from "./worker.ts";

/** Up to this much is quicker to parse here than to start a worker for. */
const INLINE_BYTES = 200_000;
const BATCH_BYTES = 250_000;
const BATCH_FILES = 100;
/** Up to this much is a few seconds of work for a worker. */
const BRIEF_BYTES = 20_000_000;

/** One process writes to the index, and it cannot keep up with more than this. */
const MOST_WORKERS = 6;

function bytesOf(files: FoundFile[]): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}

/** A heavy format goes alone, so that a cap or a crash names its file. */
function batchesOf(files: FoundFile[]): FoundFile[][] {
  const batches: FoundFile[][] = [];
  let room = 0;
  for (const file of files) {
    const size = isHeavyFormat(file.path) ? Number.POSITIVE_INFINITY : Math.max(file.size, BATCH_BYTES / BATCH_FILES);
    if (size > room) {
      batches.push([]);
      room = BATCH_BYTES;
    }
    batches.at(-1)?.push(file);
    room -= size;
  }
  return batches;
}

async function prepareBatch(worker: Worker, root: string, files: FoundFile[], isRetry = false): Promise<PackedFile[]> {
  try {
    return await worker.run("prepare", { root, files }, readingCaps(bytesOf(files)));
  } catch (error) {
    if (!(error instanceof OverCap || error instanceof WorkerDied)) throw error;
    // If a worker cannot even do nothing, the fault is not a file's, and must not be recorded against one.
    await worker.run("prepare", { root, files: [] });
    if (files.length === 1 && (isRetry || error instanceof OverCap)) {
      const reason = error instanceof OverCap ? error.message : "reading it crashed the parser";
      return files.map((file) => skippedFile(unreadState(file, "settled"), `${reason}; it may be damaged`));
    }
    const prepared: PackedFile[] = [];
    for (const file of files) prepared.push(...(await prepareBatch(worker, root, [file], true)));
    return prepared;
  }
}

interface Consumer {
  /** Asked just before a file is read, since another process may have indexed it meanwhile. */
  isStillNeeded(file: FoundFile): boolean;
  take(prepared: PackedFile[]): void;
}

export async function prepareAll(
  root: string,
  files: FoundFile[],
  consumer: Consumer,
  signal?: AbortSignal,
): Promise<void> {
  if (files.length === 0) return;
  if (bytesOf(files) <= INLINE_BYTES && !files.some(({ path }) => isHeavyFormat(path))) {
    const { prepareFile } = await import("./prepare.ts");
    const pause = pacer(signal);
    for (const file of files) {
      consumer.take([await prepareFile(root, file)]);
      await pause();
    }
    return;
  }

  const batches = batchesOf(files).reverse();
  const lanes = Math.min(navigator.hardwareConcurrency, MOST_WORKERS, batches.length);
  const isBrief = bytesOf(files) / lanes < BRIEF_BYTES;
  await inLanes(lanes, signal, async (stopped) => {
    using worker = new Worker({ signal: stopped, isBrief });
    let previous: PackedFile[] = [];
    for (let batch = batches.pop(); batch; batch = batches.pop()) {
      // The worker gets its next batch before the last one is written, so that neither waits for the other.
      const next = prepareBatch(worker, root, batch.filter(consumer.isStillNeeded));
      next.catch(() => {});
      consumer.take(previous);
      previous = await next;
    }
    consumer.take(previous);
  });
}
