/** A search over one project or several, with one ranking. */
import { basename } from "node:path";
import type { Workspace } from "../../project/workspace.ts";
import { describeFailure } from "../../runtime/cures.ts";
import type { Task } from "../../runtime/task.ts";
import { type Finder, type ProjectHits, type SearchRequest, searchProject } from "./project.ts";

export const ALL_PROJECTS = "*";

/** Each project's label, and the name to open it by: none for the project that probe was started in. */
function chosenProjects(workspace: Workspace, asked: string[]): Map<string, string | undefined> {
  const { root } = workspace.options;
  const registered = workspace.registered();
  const isAll = asked.includes(ALL_PROJECTS) || asked.length === 0;
  // An unknown name is the caller's mistake, which opening it reports. A folder that has gone is only a warning.
  for (const name of asked) if (name !== ALL_PROJECTS && !registered.has(name)) workspace.project(name);
  const chosen = new Map<string, string | undefined>(
    (isAll ? [...registered.keys()] : asked).map((name) => [name, name]),
  );
  const needsOwn = root === null ? chosen.size === 0 : isAll && ![...registered.values()].includes(root);
  if (needsOwn)
    chosen.set(chosen.has(basename(workspace.project().root)) ? "." : basename(workspace.project().root), undefined);
  return chosen;
}

function merged(parts: ProjectHits[], warnings: string[], limit: number): ProjectHits {
  const sum = (count: (part: ProjectHits) => number) => parts.reduce((total, part) => total + count(part), 0);
  const answering = parts.some(({ isUnanswered }) => !isUnanswered)
    ? parts.filter(({ isUnanswered }) => !isUnanswered)
    : parts;
  const corrections = answering.flatMap(({ corrected = {} }) => Object.entries(corrected));
  return {
    hits: answering
      .flatMap(({ hits }) => hits)
      .sort((a, b) => b.score - a.score)
      .slice(0, limit),
    isUnanswered: answering.every(({ isUnanswered }) => isUnanswered),
    corrected: corrections.length > 0 ? Object.fromEntries(corrections) : undefined,
    matching: parts.flatMap(({ matching = [] }) => matching),
    files: sum(({ files }) => files),
    pending: sum(({ pending }) => pending),
    refreshed: {
      added: sum(({ refreshed }) => refreshed.added),
      changed: sum(({ refreshed }) => refreshed.changed),
      removed: sum(({ refreshed }) => refreshed.removed),
      elapsed_ms: sum(({ refreshed }) => refreshed.elapsed_ms),
      error: parts.find(({ refreshed }) => refreshed.error)?.refreshed.error,
    },
    warnings,
  };
}

export async function searchProjects(
  workspace: Workspace,
  request: SearchRequest,
  find: Finder,
  task: Task,
): Promise<ProjectHits> {
  const searchIn = (name?: string) =>
    workspace.project(name).use((project) => searchProject(workspace, project, request, find, task));
  const asked = request.projects ?? [];
  if (asked.length === 0 && workspace.options.root !== null) return searchIn();

  const parts: ProjectHits[] = [];
  const warnings: string[] = [];
  for (const [project, name] of chosenProjects(workspace, asked)) {
    try {
      const part = await searchIn(name);
      const labelled = <T>(items: T[] = []) => items.map((item) => ({ ...item, project }));
      parts.push({ ...part, hits: labelled(part.hits), matching: labelled(part.matching) });
      warnings.push(...part.warnings.map((warning) => `${project}: ${warning}`));
    } catch (error) {
      task.signal?.throwIfAborted();
      warnings.push(`${project} was not searched: ${describeFailure(error)}`);
    }
  }
  return merged(parts, warnings, request.limit);
}
