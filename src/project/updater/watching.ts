import { join } from "node:path";
import { workBacklog } from "../../indexing/backlog.ts";
import { Freshness, refreshTtl } from "../../indexing/freshness.ts";
import { nothingRefreshed, type Refreshed } from "../../indexing/refresh.ts";
import { Watcher } from "../../indexing/watcher.ts";
import { within } from "../../runtime/pace.ts";
import type { Progress, Task } from "../../runtime/task.ts";
import { backlogToWork, type IndexUpdater, type UpdatedProject } from "./updater.ts";

/** How long a refresh may hold up answers before they go out as partial, and how long each later one still waits. */
const WAIT_MS = { first: 5000, later: 1500 };

/** Changes are applied once the disk has been quiet this long, or at the latest after the longer time. */
const DEBOUNCE_MS = { quiet: 150, most: 2000 };

/** Who is told of the refreshes that the watcher sets off. */
export interface RefreshListener {
  onRefresh?(refreshed: Refreshed): void;
  onFailure?(error: unknown): void;
}

/** Follows the disk with a watcher, and embeds at low priority for as long as this process lives. */
export class WatchingUpdater implements IndexUpdater {
  readonly freshness: Freshness;
  private readonly closed = new AbortController();
  private embedding: AbortController | undefined;
  private unreported = nothingRefreshed();
  private progress: Progress | undefined;
  private readonly followers = new Set<Task>();
  private isBehind = false;
  private debounce: { timer: Timer; since: number } | undefined;

  constructor(
    root: string,
    folder: string,
    private readonly useProject: (work: (project: UpdatedProject) => Promise<void>) => Promise<void>,
    private readonly listener: RefreshListener,
  ) {
    this.freshness = new Freshness(
      refreshTtl() < 0 ? undefined : new Watcher(root, join(folder, "watch"), () => this.applySoon()),
    );
  }

  private applySoon(): void {
    const since = this.debounce?.since ?? performance.now();
    if (performance.now() - since > DEBOUNCE_MS.most) return;
    clearTimeout(this.debounce?.timer);
    const apply = () => {
      this.debounce = undefined;
      if (!this.freshness.watcher?.hasChanges) return;
      this.useProject(async (project) => {
        // No one waits for this one, so it leaves the sweep that is due to the next answer.
        const refreshed = await this.runRefresh(project, Number.POSITIVE_INFINITY);
        this.listener.onRefresh?.(refreshed);
        this.embedLater(project);
      }).catch((error) => this.listener.onFailure?.(error));
    };
    this.debounce = { since, timer: setTimeout(apply, DEBOUNCE_MS.quiet) };
  }

  /** It belongs to no one request: it goes on if the request that started it is cancelled or stops waiting. */
  private async runRefresh(project: UpdatedProject, ttl?: number): Promise<Refreshed> {
    const progress = (latest: Progress) => {
      this.progress = latest;
      for (const task of this.followers) task.progress?.(latest);
    };
    try {
      const refreshed = await this.freshness.ensure(project, { signal: this.closed.signal, progress }, ttl);
      for (const count of ["added", "changed", "removed"] as const) this.unreported[count] += refreshed[count];
      return refreshed;
    } finally {
      this.progress = undefined;
      this.isBehind = false;
    }
  }

  async refresh(project: UpdatedProject, task: Task): Promise<Refreshed> {
    const refresh = this.runRefresh(project);
    this.followers.add(task);
    const done = await within(WAIT_MS[this.isBehind ? "later" : "first"], refresh).finally(() =>
      this.followers.delete(task),
    );
    if (!done) {
      this.isBehind = true;
      refresh.then(() => this.embedLater(project)).catch(() => {});
      const extent = this.progress ? ` (${this.progress.done} of ${this.progress.total} files)` : "";
      project.warnings.push(`Indexing is still under way${extent}, so this answer is partial; ask again shortly`);
    }
    const { failure } = this.freshness.watcher ?? {};
    if (failure)
      project.warnings.push(
        `Files are not being watched (${failure}), so a change can take ${refreshTtl()} seconds to show`,
      );
    const refreshed = this.unreported;
    this.unreported = nothingRefreshed();
    return refreshed;
  }

  embedLater(project: UpdatedProject): void {
    const backlog = backlogToWork(project);
    if (!backlog || this.embedding || this.isBehind || this.closed.signal.aborted) return;
    this.embedding = new AbortController();
    // A failure is kept in the index, where the next search finds it and tries again.
    workBacklog(backlog, "background", { signal: this.embedding.signal })
      .catch(() => {})
      .finally(() => {
        this.embedding = undefined;
      });
  }

  stopEmbedding(): void {
    this.embedding?.abort();
  }

  close(): void {
    this.closed.abort();
    this.stopEmbedding();
    clearTimeout(this.debounce?.timer);
    this.freshness.watcher?.close();
  }
}
