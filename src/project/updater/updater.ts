import type { Backlog } from "../../indexing/backlog.ts";
import type { Freshness } from "../../indexing/freshness.ts";
import type { Refreshed, Source } from "../../indexing/refresh.ts";
import type { Task } from "../../runtime/task.ts";
import { embeddingCounts } from "../../store/embeddings.ts";

/** What an updater needs of an open project. */
export interface UpdatedProject extends Source {
  backlog: Backlog | null;
  settings: { index: { background: boolean } };
  warnings: string[];
}

/** Keeps an index current: on demand for a command that ends, or with a watcher in a process that stays. */
export interface IndexUpdater {
  freshness: Freshness;
  /** Refreshes before an answer. */
  refresh(project: UpdatedProject, task: Task): Promise<Refreshed>;
  /** Sees to it that pending chunks get embedded, without waiting for that. */
  embedLater(project: UpdatedProject): void;
  /** Stops embedding in the background, so that the caller can do it at full speed. */
  stopEmbedding(): void;
  close(): void;
}

/** The backlog, if there is one and the settings allow work on it in the background. */
export function backlogToWork({ backlog, settings }: UpdatedProject): Backlog | null {
  if (!backlog || !settings.index.background) return null;
  return embeddingCounts(backlog.store, backlog.embedder.identity).pending > 0 ? backlog : null;
}
