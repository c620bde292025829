/** Finds the code that is most like a given place. */
import { embeddedText } from "../../indexing/embedded-text.ts";
import { matchingFor, reportPending } from "../../project/vectors.ts";
import type { Workspace } from "../../project/workspace.ts";
import { UsageError } from "../../runtime/errors.ts";
import type { Task } from "../../runtime/task.ts";
import { prefetchVectors, type Retrieval } from "../../search/candidates/candidates.ts";
import { exampleAt, rankLike } from "../../search/like.ts";
import { hitsOf } from "../../search/reply/hits.ts";
import { indexedFile } from "../read.ts";
import type { Finder, SearchRequest } from "./project.ts";

export async function likeFinder(
  workspace: Workspace,
  { limit, query }: SearchRequest,
  mode: "hybrid" | "keyword" | "vector",
  place: string,
  task: Task,
): Promise<Finder> {
  const [, path, line] = /^(.+?):([1-9]\d*)(?:[:-]\d+)?$/.exec(place.trim()) ?? [];
  if (!path) throw new UsageError(`like takes a file and a line, such as src/cart.ts:31, and "${place}" is not one`);
  const { example, root } = await workspace.project().use(async (project) => {
    const file = await indexedFile(workspace, project, path, task);
    return { example: project.store.read(() => exampleAt(project.store, file, Number(line))), root: project.root };
  });

  return async (project, scope) => {
    const { store, backlog } = project;
    const [first] = example.chunks;
    const text = backlog && first ? embeddedText(example.file, first, backlog.embedder) : "";
    const matching = await matchingFor(project, mode, `${query} ${text}`.trim(), task);
    const rank = (retrieval: Retrieval) => rankLike(store, example, project.root === root, retrieval, query);
    await prefetchVectors(store, { scope, limit, ...matching }, rank);
    const hits = store.read(() => hitsOf(store, rank({ scope, limit, ...matching }), limit));
    return { hits, pending: reportPending(project, mode, "probe index") };
  };
}
