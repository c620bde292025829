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
/** It stops waiting for another's pass that has got nowhere for this long. */
const STALLED_MS = 500;

/** The passes of this process, for which a search can wait rather than do without. */
const underWay = new WeakMap<Store, Promise<unknown>>();

export function embeddingLock(store: Store): (() => void) | null {
  return tryLock(`${store.path}.embed-lock`);
}

/** Goes on while `goesOn` says so, which is told what share of the last page was known. */
async function reusePages(
  run: Run,
  next: () => Pending[],
  signal: AbortSignal | undefined,
  goesOn: (known: number) => boolean | Promise<boolean>,
): Promise<void> {
  const pause = pacer(signal);
  while (run.backlog.store.isCurrent()) {
    const chunks = next();
    if (chunks.length === 0) return;
    const missing = await run.reuse(chunks);
    if (!(await goesOn(1 - missing.length / chunks.length))) return;
    await pause();
  }
}

async function announced(store: Store, pass: Promise<void>): Promise<void> {
  underWay.set(store, Promise.allSettled([pass]));
  await pass.finally(() => underWay.delete(store));
}

/** The caller holds the lock. */
export async function reuseAll(run: Run, signal: AbortSignal | undefined): Promise<void> {
  async function reuse(): Promise<void> {
    if (!(await run.mayReuse())) return;
    const queue = new Queue(run.backlog);
    const goesOn = () => run.publish().then(() => true);
    await reusePages(run, () => queue.take(PAGE.alone), signal, goesOn);
  }
  await announced(run.backlog.store, reuse());
}

/** Follows a refresh, whose workers leave this process mostly idle, so that little is left to do when it ends. */
export async function reuseBeside(refresh: Promise<unknown>, backlog: Backlog, tally: Tally): Promise<void> {
  const ended = Promise.allSettled([refresh]);
  let isWanted = true;
  ended.then(() => {
    isWanted = false;
  });
  using run = new Run(backlog, tally);
  if (!(await run.mayReuse())) return;
  async function goesOn(known: number): Promise<boolean> {
    await run.publish();
    isWanted &&= known >= LEAST_KNOWN;
    return isWanted;
  }
  while (isWanted && !(await within(POLL_MS, ended))) {
    if (pendingCount(backlog) === 0) continue;
    const queue = new Queue(backlog);
    const release = embeddingLock(backlog.store);
    if (!release) break;
    await reusePages(run, () => queue.take(PAGE.beside), undefined, goesOn).finally(release);
  }
  await run.finish();
}

async function waitFor(pass: Promise<unknown>, backlog: Backlog, isInTime: () => boolean): Promise<void> {
  for (let before = Number.POSITIVE_INFINITY; pendingCount(backlog) < before && isInTime(); ) {
    before = pendingCount(backlog);
    if (await within(STALLED_MS, pass)) return;
  }
}

/** What a search does first. In a project that nobody has embedded it costs next to nothing. It publishes nothing. */
export async function reuseForSearch(backlog: Backlog, signal: AbortSignal | undefined): Promise<void> {
  const { store } = backlog;
  if (pendingCount(backlog) === 0) return;
  const deadline = performance.now() + SEARCH_WAIT_MS;
  const isInTime = () => performance.now() < deadline;
  using run = new Run(backlog);
  if (!(await run.mayReuse())) return;
  const other = underWay.get(store);
  if (other) return waitFor(other, backlog, isInTime);
  const release = embeddingLock(store);
  if (!release) return;
  async function reuseIfKnown(): Promise<void> {
    const queue = new Queue(backlog);
    const sample = queue.sample(SAMPLE_CHUNKS);
    if ((await run.reuse(sample)).length > sample.length * (1 - LEAST_KNOWN)) return;
    await reusePages(run, () => queue.take(PAGE.alone), signal, isInTime);
  }
  await announced(store, reuseIfKnown()).finally(release);
}
