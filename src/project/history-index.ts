/** The history's own database, and the embedding of what it holds. */
import { join } from "node:path";
import { isBeingWorked, workBacklog } from "../indexing/backlog.ts";
import { lowerPriority } from "../indexing/worker.ts";
import { selfCommand } from "../runtime/self.ts";
import type { Task } from "../runtime/task.ts";
import { DAMAGE_NOTICE, isDamage, Store } from "../store/store.ts";
import type { OpenProject } from "./project.ts";
import { backlogToWork } from "./updater/updater.ts";
import type { Workspace } from "./workspace.ts";

const HISTORY_FILE = "history.db";

/** Runs `work` on the project with the history's store in place of its own, and again if that was damaged or deleted. */
export async function useHistory<T>(project: OpenProject, work: (history: OpenProject) => Promise<T>): Promise<T> {
  const warn = (notice: string) => project.warnings.push(notice.replace("The index", "The history index"));
  for (let isFirst = true; ; isFirst = false) {
    const store = new Store(join(project.folder, HISTORY_FILE));
    if (store.notice) warn(store.notice);
    try {
      return await work({ ...project, store, backlog: project.backlog && { ...project.backlog, store } });
    } catch (error) {
      if (!isFirst || (!isDamage(error) && store.isCurrent())) throw error;
      if (isDamage(error)) {
        store.discard();
        warn(DAMAGE_NOTICE);
      }
    } finally {
      store.close();
    }
  }
}

function embedHistory(project: OpenProject, task: Task): Promise<void> {
  return useHistory(project, async ({ backlog }) => {
    if (backlog) await workBacklog(backlog, "background", task);
  });
}

/** What the detached process does after a history search. */
export function embedHistoryInBackground(workspace: Workspace, task: Task): Promise<void> {
  lowerPriority(process.pid);
  return workspace.project().use((project) => embedHistory(project, task));
}

/** Sees to it that pending chunks get embedded: by this process if it stays, else by one that ends by itself. */
export function embedHistoryLater(workspace: Workspace, history: OpenProject): void {
  if (!backlogToWork(history) || isBeingWorked(history.store)) return;
  if (workspace.options.watching) {
    // A failure is kept in the index, where the next search finds it and tries again.
    embedHistory(history, {}).catch(() => {});
    return;
  }
  const command = [...selfCommand(), "history", "--background", "--root", history.root, "embed"];
  Bun.spawn(command, { detached: true, stdio: ["ignore", "ignore", "ignore"], windowsHide: true }).unref();
}
