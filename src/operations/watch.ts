import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { refreshTtl } from "../indexing/freshness.ts";
import { Project } from "../project/project.ts";
import type { RefreshListener } from "../project/updater/watching.ts";
import { UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { defineOperation } from "./operation.ts";

/** Without a watcher, sweeps come this often at the most. With one, this is how soon a deleted index is noticed. */
const LEAST_PAUSE_SECONDS = 1;

export interface WatchListener extends RefreshListener {
  onReady?(): void;
  onWarning?(warning: string): void;
}

/** Keeps the index current until the task is aborted. */
export async function watchProject(root: string, listener: WatchListener, task: Task): Promise<void> {
  if (refreshTtl() < 0) throw new UsageError("PROBE_REFRESH_TTL=-1 turns refreshing off; unset it to watch");
  const watched = new Project(root, listener);
  const said = new Set<string>();

  const check = () =>
    watched.use(async (project) => {
      const { freshness } = project.updater;
      if (!freshness.hasSwept(project) || freshness.watcher?.failure) {
        const refreshed = await freshness.force(project, {}, task);
        listener.onRefresh?.(refreshed);
      }
      project.updater.embedLater(project);
      const failure = freshness.watcher?.failure;
      const warnings = [
        ...project.warnings,
        ...(failure ? [`Files cannot be watched (${failure}); sweeping for changes instead`] : []),
      ];
      for (const warning of new Set(warnings).difference(said)) listener.onWarning?.(warning);
      for (const warning of warnings) said.add(warning);
    });

  try {
    await check();
    listener.onReady?.();
    while (!task.signal?.aborted) {
      await sleep(Math.max(LEAST_PAUSE_SECONDS, refreshTtl()) * 1000, undefined, { signal: task.signal });
      await check().catch((error) => listener.onFailure?.(error));
    }
  } finally {
    watched.close();
  }
}

export const watch = defineOperation({
  input: z.object({}),
  run: (workspace, _, task) => watchProject(workspace.project().root, {}, task),
});
