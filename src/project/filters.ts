/** A request's filters, as the files of an open project that pass them. */

import { type Filters, resolveScope } from "../search/query/scope.ts";
import type { Scope } from "../store/chunk-id.ts";
import { totals } from "../store/facts.ts";
import { leftOutWarnings } from "./left-out.ts";
import { globFromRoot } from "./path-globs.ts";
import type { OpenProject } from "./project.ts";
import type { Workspace } from "./workspace.ts";

/** The filters with their paths as globs from the root. Call it before refreshing: it refuses a path that leads outside. */
export function filtersFromRoot(workspace: Workspace, { root }: OpenProject, filters: Filters): Filters {
  const [paths, exclude] = [filters.paths, filters.exclude].map((globs) =>
    globs?.map((glob) => globFromRoot(workspace, root, glob)),
  );
  return { ...filters, paths, exclude };
}

/** Adds a warning wherever the scope is not what the user will have expected. Call inside `store.read`. */
export function scopeOf(project: OpenProject, filters: Filters): Scope {
  const { store, updater, root, warnings } = project;
  const { scope, warnings: unknownValues } = resolveScope(store, filters);
  const { files } = totals(store);
  warnings.push(...unknownValues, ...leftOutWarnings(project, filters, scope));
  if (files === 0 && !updater.freshness.hasSwept(project))
    warnings.push("No file is indexed yet; `probe index` waits until all are");
  else if (files === 0)
    warnings.push(
      `The project at ${root} is empty: no file is indexed. \`probe list --skipped\` shows what was left out`,
    );
  else if (scope?.size === 0) warnings.push("No indexed file passes the filters; loosen them, or see `probe list`");
  return scope;
}
