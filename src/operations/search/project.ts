/** One project's part of a search. */

import { filtersFromRoot, scopeOf } from "../../project/filters.ts";
import type { OpenProject } from "../../project/project.ts";
import { type RefreshReport, refreshFirst } from "../../project/refresh.ts";
import { checkMode, matchingFor, reportPending } from "../../project/vectors.ts";
import type { Workspace } from "../../project/workspace.ts";
import type { Task } from "../../runtime/task.ts";
import { prefetchVectors } from "../../search/candidates/candidates.ts";
import type { Query } from "../../search/query/query.ts";
import type { Hit } from "../../search/reply/hit.ts";
import { findHits } from "../../search/search.ts";
import type { Condition } from "../../store/conditions.ts";
import { totals } from "../../store/facts.ts";
import { getFile } from "../../store/files.ts";
import { noticeWarnings } from "../file-notices.ts";
import type { SearchInput } from "./arguments.ts";

export interface SearchRequest extends Omit<SearchInput, "query"> {
  query: Query;
  condition: Condition | undefined;
  limit: number;
}

export interface ProjectHits {
  hits: Hit[];
  files: number;
  pending: number;
  refreshed: RefreshReport;
  warnings: string[];
}

export async function searchProject(
  workspace: Workspace,
  project: OpenProject,
  request: SearchRequest,
  task: Task,
): Promise<ProjectHits> {
  const { store, settings, warnings } = project;
  const { query, mode, limit } = request;
  checkMode(project, mode);
  const filters = filtersFromRoot(workspace, project, request);
  const refreshed = await refreshFirst(project, task);
  const matching = await matchingFor(project, mode, query.text, task);

  const scope = store.read(() => scopeOf(project, filters));
  await prefetchVectors(store, query, { scope, limit, ...matching });
  const found = store.read(() => {
    const hits = findHits(store, query, { scope, limit, ...matching }, settings.search.keyword_weight);
    const { files } = totals(store);
    const sources = [...new Set(hits.map(({ file }) => file))].flatMap((path) => getFile(store, path) ?? []);
    warnings.push(...noticeWarnings(sources));
    return { hits, files: scope?.size ?? files };
  });

  const pending = reportPending(project, mode, "probe index");
  project.updater.embedLater(project);
  return { ...found, pending, refreshed, warnings };
}
