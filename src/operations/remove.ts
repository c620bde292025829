import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import * as z from "zod";
import { ingestedPath, parseIngested } from "../files/ingested.ts";
import { makeStateFolder } from "../files/state-folder.ts";
import { INGESTED_FOLDER } from "../files/walk.ts";
import { refresh } from "../indexing/refresh.ts";
import { ProbeError } from "../runtime/errors.ts";
import { sourceArgument } from "./ingest.ts";
import { defineOperation } from "./operation.ts";
import { fields } from "./text/lines.ts";

/** The files that came from a folder that was ingested under one of these ids. */
function ingestedFrom(root: string, ids: string[]): string[] {
  const folder = join(root, INGESTED_FOLDER);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".md")) : [];
  return names.flatMap((name) => {
    const from = parseIngested(readFileSync(join(folder, name), "utf8"))?.folder;
    return from && ids.some((id) => id.replace(/\/$/, "") === from) ? `${INGESTED_FOLDER}/${name}` : [];
  });
}

export const remove = defineOperation({
  input: z.object({ source: sourceArgument.describe("The id given to ingest") }),
  run: (workspace, { source }, task) =>
    workspace.project().use(async (project) => {
      const { root } = project;
      const asFile = resolve(workspace.baseOf(root), source);
      // A file that was ingested without an id goes by its absolute path.
      const path = [source, asFile].map(ingestedPath).find((candidate) => existsSync(join(root, candidate)));
      const paths = path ? [path] : ingestedFrom(root, [source, asFile]);
      if (paths.length === 0) {
        const isProjectFile = asFile.startsWith(root) && existsSync(asFile);
        throw new ProbeError(
          isProjectFile
            ? `${source} is a project file, not ingested text, so it was left alone; add it to .probeignore to keep it out of the index`
            : `Nothing was ingested as ${source}; \`probe list\` shows the sources`,
        );
      }
      makeStateFolder(root);
      for (const one of paths) rmSync(join(root, one));
      await refresh(project, { paths: path ? paths : [INGESTED_FOLDER] }, task);
      return { source, removed: true, files_removed: paths.length, warnings: project.warnings };
    }),
  command: { positionals: ["source"] },
  tool: {
    description: "Delete ingested text, never a project file.",
    annotations: { readOnlyHint: false, destructiveHint: true },
    text: fields,
  },
});
