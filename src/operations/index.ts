import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { beforeFinishing, finishBacklog, workBacklog } from "../indexing/backlog.ts";
import { lowerPriority } from "../indexing/worker.ts";
import type { OpenProject } from "../project/project.ts";
import { noteModelChange } from "../project/vectors.ts";
import type { Workspace } from "../project/workspace.ts";
import { ProbeError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { embeddingCounts, retryRefused } from "../store/embeddings.ts";
import { totals } from "../store/facts.ts";
import { stampsBelow } from "../store/files.ts";
import { mergeKeywords } from "../store/upkeep.ts";
import { noticeWarnings } from "./file-notices.ts";
import { defineOperation, listOf } from "./operation.ts";
import { fields } from "./text/lines.ts";

/** A path that is gone from the disk but still indexed is fine: indexing it drops it. */
function knownPath(workspace: Workspace, project: OpenProject, given: string): string {
  const path = workspace.pathIn(project.root, given);
  if (existsSync(join(project.root, path)) || stampsBelow(project.store, [path]).size > 0) return path;
  throw new ProbeError(`${given} does not exist; give a file or folder inside ${project.root}`);
}

const input = z.object({
  paths: listOf(z.string()).describe("Only these files or folders; others stay indexed"),
  full: z.boolean().default(false).describe("Read every file again, changed or not"),
  embed: z.boolean().default(true).describe("Wait for every embedding"),
});

function indexNow(workspace: Workspace, { paths: given, full, embed }: z.output<typeof input>, task: Task) {
  return workspace.project().use(async (project) => {
    const { store, backlog, updater, warnings } = project;
    const paths = given?.length ? given.map((path) => knownPath(workspace, project, path)) : undefined;
    const tally = { embedded: 0, reused: 0 };
    const refresh = () => updater.freshness.force(project, { paths, full }, task);
    const refreshed = await (backlog && embed ? beforeFinishing(refresh, backlog, task, tally) : refresh());
    const indexed = refreshed.added + refreshed.changed;
    if (refreshed.chunks > totals(store).chunks / 2) await mergeKeywords(store, task.signal);
    if (backlog && embed) {
      updater.stopEmbedding();
      noteModelChange(backlog, warnings);
      retryRefused(store, backlog.embedder.identity);
      await finishBacklog(backlog, task, tally);
    }
    const { pending = 0, failed = 0 } = backlog ? embeddingCounts(store, backlog.embedder.identity) : {};
    const { files, chunks } = totals(store);
    if (refreshed.seen === 0)
      warnings.push(
        `Nothing to index: ${paths ? "those paths are" : "the project is"} empty or left out; see \`probe list --skipped\``,
      );
    warnings.push(...noticeWarnings(refreshed.notices));
    const { failures } = refreshed;
    return {
      files_indexed: indexed,
      files_skipped: refreshed.seen - indexed,
      files_removed: refreshed.removed,
      files_failed: failures.length,
      failed_files: failures.map(({ file, reason }) => ({ path: file, error: reason })),
      chunks_created: refreshed.chunks,
      chunks_embedded: tally.embedded,
      vectors_reused: tally.reused,
      total_files: files,
      total_chunks: chunks,
      pending_embeddings: pending,
      failed_embeddings: failed,
      warnings,
    };
  });
}

export const index = defineOperation({
  input,
  run: indexNow,
  command: {
    input: input.extend({ background: z.boolean().optional() }),
    positionals: ["paths"],
    flags: { embed: { description: "Stop after the keyword index" }, background: { hidden: true } },
    run: async (workspace, input, task) =>
      input.background ? void (await embedInBackground(workspace, task)) : indexNow(workspace, input, task),
  },
  tool: {
    description: "Index and embed now. Rarely needed: searches refresh by themselves.",
    annotations: { readOnlyHint: false, destructiveHint: false, idempotentHint: true },
    text: fields,
    forTheRest: "call probe_list with skipped",
  },
});

/** What the detached process does after a search: it embeds at low priority, and ends if another one is at it. */
function embedInBackground(workspace: Workspace, task: Task): Promise<void> {
  lowerPriority(process.pid);
  return workspace.project().use(async ({ backlog }) => {
    if (backlog) await workBacklog(backlog, "background", task);
  });
}
