import { existsSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import * as z from "zod";
import { ingestedPath } from "../files/ingested.ts";
import { makeStateFolder } from "../files/state-folder.ts";
import { refresh } from "../indexing/refresh.ts";
import { ProbeError } from "../runtime/errors.ts";
import { sourceArgument } from "./ingest.ts";
import { defineOperation } from "./operation.ts";

export const remove = defineOperation({
  input: z.object({ source: sourceArgument.describe("The id given to ingest") }),
  run: (workspace, { source }, task) =>
    workspace.project().use(async (project) => {
      const { root } = project;
      const asFile = resolve(workspace.baseOf(root), source);
      // A file that was ingested without an id goes by its absolute path.
      const path = [source, asFile].map(ingestedPath).find((candidate) => existsSync(join(root, candidate)));
      if (!path) {
        const isProjectFile = asFile.startsWith(root) && existsSync(asFile);
        throw new ProbeError(
          isProjectFile
            ? `${source} is a project file, not ingested text, so it was left alone; add it to .probeignore to keep it out of the index`
            : `Nothing was ingested as ${source}; \`probe list\` shows the sources`,
        );
      }
      makeStateFolder(root);
      rmSync(join(root, path));
      await refresh(project, { paths: [path] }, task);
      return { source, removed: true, warnings: project.warnings };
    }),
  command: { positionals: ["source"] },
  tool: {
    description: "Delete ingested text. Never deletes a project file.",
    annotations: { readOnlyHint: false, destructiveHint: true },
  },
});
