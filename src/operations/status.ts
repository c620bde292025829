import { statSync } from "node:fs";
import * as z from "zod";
import { isBeingWorked } from "../indexing/backlog.ts";
import { findChanges } from "../indexing/changes.ts";
import { describeProvider } from "../models/catalog.ts";
import type { OpenProject } from "../project/project.ts";
import { teamUrl } from "../project/team.ts";
import type { Task } from "../runtime/task.ts";
import { embeddingCounts } from "../store/embeddings.ts";
import { getFact, totals } from "../store/facts.ts";
import { countByType } from "../store/files.ts";
import { defineOperation, projectArgument, READ_ONLY } from "./operation.ts";
import { fields } from "./text/lines.ts";

export async function indexStatus(project: OpenProject, task: Task) {
  const { store, backlog, warnings } = project;
  const { providers } = project.settings;
  const { added, changed, gone } = await findChanges(project, { signal: task.signal });
  const { pending = 0, failed = 0 } = backlog ? embeddingCounts(store, backlog.embedder.identity) : {};
  const { files, chunks } = totals(store);
  const { watcher } = project.updater.freshness;
  const error = getFact(store, "embedding_error");
  if (error && pending > 0) warnings.push(`Embedding failed: ${error}`);
  if (watcher?.failure)
    warnings.push(`Files are not being watched (${watcher.failure}), so changes are found by sweeps`);
  return {
    root: project.root,
    total_files: files,
    total_chunks: chunks,
    file_types: countByType(store),
    last_indexed: getFact(store, "last_indexed"),
    /** What the next refresh will do. */
    stale: { added: added.length, changed: changed.length, removed: gone.length },
    changes_found_by: watcher && !watcher.failure ? "watcher" : "sweeps",
    providers: {
      embedding: describeProvider("embedding", providers.embedding),
      reranker: describeProvider("reranker", providers.reranker),
      llm: describeProvider("llm", providers.llm),
    },
    pending_embeddings: pending,
    failed_embeddings: failed,
    embedding_now: pending > 0 && isBeingWorked(store),
    index_path: store.path,
    index_bytes: statSync(store.path).size,
    warnings,
  };
}

async function storeStatus({ root, settings, warnings }: OpenProject) {
  const url = teamUrl(settings);
  if (!url) return { name: "local" as const };
  const report = await (await import("./status/team-store.ts")).reportTeamStore(url, root, settings, "search");
  if (report.error) warnings.push(report.error);
  return report;
}

export const status = defineOperation({
  input: z.object({ project: projectArgument }),
  run: (workspace, input, task) =>
    workspace.project(input.project).use(async (project) => {
      const { warnings, ...index } = await indexStatus(project, task);
      return { ...index, store: await storeStatus(project), warnings };
    }),
  command: { flags: { project: { hint: "NAME" } } },
  tool: {
    description: "Counts, freshness and providers of the index.",
    annotations: READ_ONLY,
    text: fields,
  },
});
