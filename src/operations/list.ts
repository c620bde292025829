import * as z from "zod";
import { globMatcher } from "../files/patterns.ts";
import { type Skipped, skippedByRules } from "../files/skipped.ts";
import { findChanges } from "../indexing/changes.ts";
import { refreshTtl } from "../indexing/freshness.ts";
import { leftOutWarnings, pointsAt } from "../project/left-out.ts";
import { globFromRoot } from "../project/path-globs.ts";
import type { OpenProject } from "../project/project.ts";
import { refreshFirst } from "../project/refresh.ts";
import type { Workspace } from "../project/workspace.ts";
import type { Task } from "../runtime/task.ts";
import { counted } from "../runtime/wording.ts";
import { getFact } from "../store/facts.ts";
import { allFiles } from "../store/files.ts";
import { skippedBelow, wasFilled } from "../store/inventory.ts";
import { defineOperation, listOf, projectArgument, READ_ONLY } from "./operation.ts";
import { words } from "./text/lines.ts";

interface Indexed {
  file: string;
  type: string | null;
  chunks: number;
  source?: string;
  notice?: string;
}

function indexedFiles({ store }: OpenProject, globs: string[]): Indexed[] {
  const matches = globMatcher(globs);
  return allFiles(store).flatMap(({ path, type, chunks, source, notice, skipped }) =>
    skipped || (globs.length > 0 && !matches(path))
      ? []
      : { file: path, type, chunks, source: source ?? undefined, notice: notice ?? undefined },
  );
}

function skippedFiles(project: OpenProject, globs: string[]): Skipped[] {
  const tests = globs.map(pointsAt);
  return [...skippedByRules(project), ...skippedBelow(project.store, "")]
    .filter((skipped) => globs.length === 0 || tests.some((test) => test(skipped)))
    .sort((a, b) => (a.file < b.file ? -1 : 1));
}

/** The command shows the index as `index` or `clear` left it, and says if that is behind. A server is always current. */
async function catchUp(workspace: Workspace, project: OpenProject, skipped: boolean, task: Task): Promise<void> {
  const { store, warnings } = project;
  const isCleared = getFact(store, "last_clear") !== null && getFact(store, "last_indexed") === null;
  // Only reading a file shows whether its content keeps it out.
  if (skipped || (!isCleared && (workspace.options.watching || !wasFilled(store)))) await refreshFirst(project, task);
  else if (!isCleared && refreshTtl() >= 0) {
    const { added, gone } = await findChanges(project, { signal: task.signal });
    const behind = added.length + gone.length;
    if (behind > 0)
      warnings.push(`This list is behind the disk by ${counted(behind, "file")}; \`probe index\` catches up`);
  }
}

function entryText(entry: Indexed | Skipped): string {
  if ("reason" in entry) return words(`${entry.file}:`, entry.reason);
  return words(entry.file, entry.source && `(source ${entry.source})`, entry.notice && `(${entry.notice})`);
}

export const list = defineOperation({
  input: z.object({
    paths: listOf(z.string().min(1)).describe("Only these folders, files or globs"),
    skipped: z.boolean().default(false).describe("List what is left out, with the reason"),
    project: projectArgument,
  }),
  run(workspace, { paths = [], skipped, project: name }, task) {
    return workspace.project(name).use(async (project) => {
      const globs = paths.map((glob) => globFromRoot(workspace, project.root, glob));
      await catchUp(workspace, project, skipped, task);
      const files: (Indexed | Skipped)[] = skipped ? skippedFiles(project, globs) : indexedFiles(project, globs);
      if (!skipped) project.warnings.push(...leftOutWarnings(project, { paths: globs }, null));
      return { files, total: files.length, warnings: project.warnings };
    });
  },
  command: { positionals: ["paths"], flags: { project: { hint: "NAME" } } },
  tool: {
    description: "List the indexed files, or the skipped ones.",
    annotations: READ_ONLY,
    text: ({ files, total }) => [counted(total, "file"), ...files.map(entryText)].join("\n"),
    forTheRest: "narrow the paths",
  },
});
