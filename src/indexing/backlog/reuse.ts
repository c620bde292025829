/** Gives pending chunks the vectors that were made for them elsewhere. No model is loaded for it. */
import { pacer, within } from "../../runtime/pace.ts";
import { tryLock } from "../../store/lock.ts";
import type { Store } from "../../store/store.ts";
import { pendingCount, Queue } from "./queue.ts";
import { Run } from "./run.ts";
import type { Backlog, Pending, Tally } from "./types.ts";

/** Chunks in one transaction. Beside a refresh they are few, so that its workers are not kept waiting. */
const PAGE = { alone: 2000, beside: 400 };
const POLL_MS = 50;

/** Where a smaller share of the chunks looked up is known, nobody is made to wait for the rest. */
const LEAST_KNOWN = 0.25;
const SAMPLE_CHUNKS = 32;
/** The longest that a search waits. What is left then is reused in the background. */
const SEARCH_WAIT_MS = 5000;

/** The passes of this process, for which a search can wait rather than do without. */
const underWay = new WeakMap<Store, Promise<unknown>>();

export function embeddingLock(store: Store): (() => void) | null {
  return tryLock(`${store.path}.embed-lock`);
}

/** Goes on while `isWanted` says so of the share that was known of the last page. */
async function reusePages(
  run: Run,
  next: () => Pending[],
  signal: AbortSignal | undefined,
  isWanted: (known: number) => boolean = () => true,
): Promise<void> {
  const pause = pacer(signal);
  while (run.backlog.store.isCurrent()) {
    const chunks = next();
    if (chunks.length === 0 || !isWanted(1 - run.reuse(chunks).length / chunks.length)) return;
    await pause();
  }
}

async function announced(store: Store, pass: Promise<void>): Promise<void> {
  underWay.set(store, Promise.allSettled([pass]));
  await pass.finally(() => underWay.delete(store));
}

/** The caller holds the lock. */
export async function reuseAll(run: Run, signal: AbortSignal | undefined): Promise<void> {
  if (run.cache.isEmpty()) return;
  const queue = new Queue(run.backlog);
  await announced(
    run.backlog.store,
    reusePages(run, () => queue.take(PAGE.alone), signal),
  );
}

/** Follows a refresh, whose workers leave this process mostly idle, so that little is left to do when it ends. */
export async function reuseBeside(refresh: Promise<unknown>, backlog: Backlog, tally: Tally): Promise<void> {
  const ended = Promise.allSettled([refresh]);
  let isWanted = true;
  ended.then(() => {
    isWanted = false;
  });
  using run = new Run(backlog, tally);
  while (isWanted && !(await within(POLL_MS, ended))) {
    if (pendingCount(backlog) === 0) continue;
    const release = run.cache.isEmpty() ? null : embeddingLock(backlog.store);
    if (!release) return;
    const queue = new Queue(backlog);
    const goesOn = (known: number) => (isWanted &&= known >= LEAST_KNOWN);
    await reusePages(run, () => queue.take(PAGE.beside), undefined, goesOn).finally(release);
  }
}

/** What a search does first. In a project that is new to the cache it costs next to nothing. */
export async function reuseForSearch(backlog: Backlog, signal: AbortSignal | undefined): Promise<void> {
  const { store } = backlog;
  if (pendingCount(backlog) === 0) return;
  const other = underWay.get(store);
  if (other) return void (await within(SEARCH_WAIT_MS, other));
  using run = new Run(backlog);
  const release = run.cache.isEmpty() ? null : embeddingLock(store);
  if (!release) return;
  try {
    const queue = new Queue(backlog);
    const sample = queue.sample(SAMPLE_CHUNKS);
    if (run.reuse(sample).length > sample.length * (1 - LEAST_KNOWN)) return;
    const deadline = performance.now() + SEARCH_WAIT_MS;
    const isInTime = () => performance.now() < deadline;
    await announced(
      store,
      reusePages(run, () => queue.take(PAGE.alone), signal, isInTime),
    );
  } finally {
    release();
  }
}
