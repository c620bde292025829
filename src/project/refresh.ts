import { describeFailure } from "../runtime/cures.ts";
import type { Task } from "../runtime/task.ts";
import { isDamage } from "../store/store.ts";
import type { OpenProject } from "./project.ts";

export interface RefreshReport {
  added: number;
  changed: number;
  removed: number;
  elapsed_ms: number;
  error?: string;
}

/** Refresh before an answer. A failure is a warning, and the answer comes from what is indexed. */
export async function refreshFirst(project: OpenProject, task: Task): Promise<RefreshReport> {
  const started = performance.now();
  const elapsed = () => Math.round(performance.now() - started);
  try {
    const { added, changed, removed } = await project.updater.refresh(project, task);
    return { added, changed, removed, elapsed_ms: elapsed() };
  } catch (error) {
    if (task.signal?.aborted || isDamage(error) || !project.store.isCurrent()) throw error;
    project.warnings.push(`The refresh failed, so this answer may be stale: ${describeFailure(error)}`);
    return { added: 0, changed: 0, removed: 0, elapsed_ms: elapsed(), error: describeFailure(error) };
  }
}
