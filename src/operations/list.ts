import * as z from "zod";
import { globMatcher } from "../files/patterns.ts";
import { type Skipped, skippedByRules } from "../files/skipped.ts";
import { globFromRoot } from "../project/path-globs.ts";
import type { OpenProject } from "../project/project.ts";
import { refreshFirst } from "../project/refresh.ts";
import { getFact } from "../store/facts.ts";
import { allFiles } from "../store/files.ts";
import { defineOperation, listOf, projectArgument, READ_ONLY } from "./operation.ts";

interface Indexed {
  file: string;
  type: string | null;
  chunks: number;
  source?: string;
  notice?: string;
}

function indexedFiles({ store }: OpenProject): Indexed[] {
  return allFiles(store).flatMap(({ path, type, chunks, source, notice, skipped }) =>
    skipped ? [] : { file: path, type, chunks, source: source ?? undefined, notice: notice ?? undefined },
  );
}

function skippedFiles(project: OpenProject): Skipped[] {
  const byContent = allFiles(project.store).flatMap(({ path, skipped }) =>
    skipped ? { file: path, reason: skipped } : [],
  );
  return [...skippedByRules(project), ...byContent].sort((a, b) => (a.file < b.file ? -1 : 1));
}

export const list = defineOperation({
  input: z.object({
    paths: listOf(z.string().min(1)).describe("Only these folders, files or globs"),
    skipped: z.boolean().default(false).describe("List what is left out, with the reason"),
    project: projectArgument,
  }),
  run(workspace, { paths = [], skipped, project: name }, task) {
    return workspace.project(name).use(async (project) => {
      const isNew = !getFact(project.store, "last_indexed") && !getFact(project.store, "last_clear");
      // Only reading a file shows whether its content keeps it out.
      if (isNew || skipped) await refreshFirst(project, task);
      const matches = globMatcher(paths.map((glob) => globFromRoot(workspace, project.root, glob)));
      const all: (Indexed | Skipped)[] = skipped ? skippedFiles(project) : indexedFiles(project);
      const files = paths.length > 0 ? all.filter(({ file }) => matches(file)) : all;
      return { files, total: files.length, warnings: project.warnings };
    });
  },
  command: { positionals: ["paths"], flags: { project: { hint: "NAME" } } },
  tool: {
    description: "List the indexed files, or the skipped ones with the reason.",
    annotations: READ_ONLY,
  },
});
