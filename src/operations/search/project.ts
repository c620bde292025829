/** One project's part of a search. */
import { filtersFromRoot, scopeOf } from "../../project/filters.ts";
import type { OpenProject } from "../../project/project.ts";
import { type RefreshReport, refreshFirst } from "../../project/refresh.ts";
import { checkMode } from "../../project/vectors.ts";
import type { Workspace } from "../../project/workspace.ts";
import type { Task } from "../../runtime/task.ts";
import type { Hit } from "../../search/reply/hit.ts";
import type { Scope } from "../../store/chunk-id.ts";
import type { Condition } from "../../store/conditions.ts";
import { totals } from "../../store/facts.ts";
import { getFile } from "../../store/files.ts";
import { noticeWarnings } from "../file-notices.ts";
import type { SearchInput } from "./arguments.ts";

export interface SearchRequest extends SearchInput {
  query: string;
  condition: Condition | undefined;
  limit: number;
}

export interface Found {
  hits: Hit[];
  pending: number;
  corrected?: Record<string, string>;
  /** In exact and regex search, every file that matches, with its count of lines. */
  matching?: { file: string; project?: string; count: number }[];
  /** The project has nothing to do with the query, so its hits are chance. */
  isUnanswered?: boolean;
}

/** One way of searching a fresh index: by rank, by example, or for every match. */
export type Finder = (project: OpenProject, scope: Scope, task: Task) => Promise<Found>;

export interface ProjectHits extends Found {
  files: number;
  refreshed: RefreshReport;
  warnings: string[];
}

export async function searchProject(
  workspace: Workspace,
  project: OpenProject,
  request: SearchRequest,
  find: Finder,
  task: Task,
): Promise<ProjectHits> {
  const { store, warnings } = project;
  if (request.mode === "vector") checkMode(project, request.mode);
  const filters = filtersFromRoot(workspace, project, request);
  const refreshed = await refreshFirst(project, task);
  const scope = store.read(() => scopeOf(project, filters));
  const found = await find(project, scope, task);
  const files = store.read(() => {
    const sources = [...new Set(found.hits.map(({ file }) => file))].flatMap((path) => getFile(store, path) ?? []);
    warnings.push(...noticeWarnings(sources));
    return scope?.size ?? totals(store).files;
  });
  project.updater.embedLater(project);
  return { ...found, files, refreshed, warnings };
}
