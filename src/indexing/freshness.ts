/** Decides how much of the disk to look at before an answer. */

import type { Task } from "../runtime/task.ts";
import { getFact } from "../store/facts.ts";
import { findChanges } from "./changes.ts";
import { nothingRefreshed, type Refreshed, refresh, type Source } from "./refresh.ts";
import type { Watcher } from "./watcher.ts";

const DEFAULT_TTL_SECONDS = 5;

/** A sweep quicker than this is done before answering even under a watcher. */
const CHEAP_SWEEP_MS = 10;

/** Seconds between full sweeps in one process; negative for never. */
export function refreshTtl(): number {
  const text = process.env.PROBE_REFRESH_TTL?.trim() ?? "";
  return /^(-1|\d+(\.\d+)?)$/.test(text) ? Number(text) : DEFAULT_TTL_SECONDS;
}

export class Freshness {
  private queue: Promise<unknown> = Promise.resolve();
  private lastSweep: { at: number; tookMs: number; basis: string } | undefined;

  constructor(readonly watcher?: Watcher) {}

  /** Refreshes run one at a time, so that a slow one cannot overwrite a later one's work. */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.queue.then(work);
    this.queue = turn.catch(() => {});
    return turn;
  }

  private async run(source: Source, options: { paths?: string[]; full?: boolean }, task: Task): Promise<Refreshed> {
    const started = performance.now();
    const basis = basisOf(source);
    const result = await refresh(source, { ...options, onFolder: (folder) => this.watcher?.add(folder) }, task);
    if (options.paths?.includes("") ?? true) {
      this.lastSweep = { at: performance.now(), tookMs: performance.now() - started, basis };
    }
    return result;
  }

  /** Refreshes these paths, or everything, whatever the TTL. */
  force(source: Source, options: { paths?: string[]; full?: boolean }, task: Task): Promise<Refreshed> {
    return this.inTurn(() => this.run(source, options, task));
  }

  /** Whether a sweep was done under the present rules, and since the index was last cleared. */
  hasSwept(source: Source): boolean {
    return this.lastSweep?.basis === basisOf(source);
  }

  /** The paths to refresh now: [""] for a sweep. */
  private plan(source: Source, ttlMs: number): string[] {
    const { watcher, lastSweep } = this;
    const changed = watcher?.take() ?? [];
    if (!lastSweep || !this.hasSwept(source)) return [""];
    if (performance.now() - lastSweep.at < ttlMs) return changed;
    if (!watcher || watcher.failure || ttlMs === 0 || lastSweep.tookMs < CHEAP_SWEEP_MS) return [""];
    this.auditLater(source, watcher, lastSweep);
    return changed;
  }

  /** Under a working watcher a sweep only guards against lost events, so it need not hold up the answer. */
  private auditLater(source: Source, watcher: Watcher, sweep: { at: number; tookMs: number }): void {
    sweep.at = Number.POSITIVE_INFINITY;
    setTimeout(async () => {
      const started = performance.now();
      const found = await findChanges(source, {}).catch(() => undefined);
      [sweep.at, sweep.tookMs] = [performance.now(), performance.now() - started];
      if (!found) return;
      for (const { path } of [...found.added, ...found.changed, ...found.touched]) watcher.note(path);
      for (const path of found.gone) watcher.note(path);
    }, 100).unref();
  }

  /** Does what the TTL and the watcher call for. */
  async ensure(source: Source, task: Task): Promise<Refreshed> {
    const ttl = refreshTtl();
    if (ttl < 0) return nothingRefreshed();
    await this.watcher?.sync();
    return this.inTurn(async () => {
      const paths = this.plan(source, ttl * 1000);
      if (paths.length === 0) return nothingRefreshed();
      try {
        return await this.run(source, { paths }, task);
      } catch (error) {
        // The watcher's news was taken and not applied, so only a sweep can make up for it.
        this.lastSweep = undefined;
        throw error;
      }
    });
  }
}

/** A sweep counts only while this stays the same. */
function basisOf({ rules, metadataRules, store }: Source): string {
  return JSON.stringify([rules.fingerprint, metadataRules, getFact(store, "last_clear")]);
}
