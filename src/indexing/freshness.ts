/** Decides how much of the disk to look at before an answer. */

import type { Skipped } from "../files/skipped.ts";
import type { Task } from "../runtime/task.ts";
import { getFact } from "../store/facts.ts";
import { markFilled } from "../store/inventory.ts";
import { nothingRefreshed, type Refreshed, refresh, type Source } from "./refresh.ts";
import type { Watcher } from "./watcher.ts";

const DEFAULT_TTL_SECONDS = 5;

/** Seconds between full sweeps in one process; negative for never. */
export function refreshTtl(): number {
  const text = process.env.PROBE_REFRESH_TTL?.trim() ?? "";
  return /^(-1|\d+(\.\d+)?)$/.test(text) ? Number(text) : DEFAULT_TTL_SECONDS;
}

/** A project, with the warnings that its reply will carry. */
type Warned = Source & { warnings: string[] };

export class Freshness {
  /** What the refreshes so far have left out although no rule names it. */
  omissions: Skipped[] = [];
  private ruleWarnings = new Set<string>();
  private queue: Promise<unknown> = Promise.resolve();
  private lastSweep: { at: number; basis: string } | undefined;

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
    const omissions: Skipped[] = [];
    const onFolder = (folder: string) => this.watcher?.add(folder);
    const result = await refresh(source, { ...options, onFolder, onOmission: (one) => omissions.push(one) }, task);
    markFilled(source.store);
    const { paths = [""] } = options;
    const isSweep = paths.includes("");
    const [looked, found] = [new Set(paths), new Set(omissions.map(({ file }) => file))];
    const stands = ({ file }: Skipped) => !isSweep && !found.has(file) && !isAtOrBelow(file, looked);
    this.omissions = [...this.omissions.filter(stands), ...omissions];
    this.ruleWarnings = source.rules.warnings.union(isSweep ? new Set() : this.ruleWarnings);
    // It speaks for the moment at which it began, unless that would have every answer wait for another slow one.
    const isSlow = performance.now() - started > Math.max(1, refreshTtl()) * 1000;
    if (isSweep) this.lastSweep = { at: isSlow ? performance.now() : started, basis };
    return result;
  }

  /** A warning about a rule holds for every answer, not only for the one whose refresh met the rule. */
  private warn({ rules, warnings }: Warned): void {
    warnings.push(...rules.warnings.union(this.ruleWarnings).difference(new Set(warnings)));
  }

  /** Refreshes these paths, or everything, whatever the TTL. */
  force(project: Warned, options: { paths?: string[]; full?: boolean }, task: Task): Promise<Refreshed> {
    return this.inTurn(() => this.run(project, options, task)).finally(() => this.warn(project));
  }

  /** Whether a sweep was done under the present rules, and since the index was last cleared. */
  hasSwept(source: Source): boolean {
    return this.lastSweep?.basis === basisOf(source);
  }

  /**
   * The paths to refresh now: [""] for a sweep. One is due even under a watcher, and before the answer: an edit through
   * a container's mount, a network share or a hard link raises no event.
   */
  private plan(source: Source, ttlMs: number): string[] {
    const changed = this.watcher?.take() ?? [];
    const isFresh = this.lastSweep && this.hasSwept(source) && performance.now() - this.lastSweep.at < ttlMs;
    return isFresh ? changed : [""];
  }

  /** Does what the TTL and the watcher call for. `ttl` is in seconds. */
  async ensure(project: Warned, task: Task, ttl = refreshTtl()): Promise<Refreshed> {
    if (ttl < 0) return nothingRefreshed();
    await this.watcher?.sync();
    return this.inTurn(async () => {
      const paths = this.plan(project, ttl * 1000);
      try {
        return paths.length > 0 ? await this.run(project, { paths }, task) : nothingRefreshed();
      } catch (error) {
        // The watcher's news was taken and not applied, so only a sweep can make up for it.
        this.lastSweep = undefined;
        throw error;
      } finally {
        this.warn(project);
      }
    });
  }
}

function isAtOrBelow(path: string, tops: Set<string>): boolean {
  const steps = path.split("/");
  return steps.some((_, depth) => tops.has(steps.slice(0, depth + 1).join("/")));
}

/** A sweep counts only while this stays the same. */
function basisOf({ rules, metadataRules, store }: Source): string {
  return JSON.stringify([rules.fingerprint, metadataRules, getFact(store, "last_clear")]);
}
