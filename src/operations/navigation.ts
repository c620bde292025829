import { basename } from "node:path";
import * as z from "zod";
import { REFERENCE_KINDS } from "../navigate/kinds.ts";
import type { CodeIndex, Sources } from "../navigate/sources.ts";
import type { Question } from "../navigate/target.ts";
import type { OpenProject } from "../project/project.ts";
import { refreshFirst } from "../project/refresh.ts";
import type { Workspace } from "../project/workspace.ts";
import { UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { allDefinedNames, textOfFile } from "../store/chunks.ts";
import { type FileRow, getFile } from "../store/files.ts";
import { filesDefining, filesMentioning } from "../store/keywords.ts";
import { defineOperation, listOf, projectArgument } from "./operation.ts";
import { indexedFile } from "./read.ts";

const MOST_RESULTS = 100_000;
const MOST_DEPTH = 10;

const subject = z.object({
  symbol: z.string().trim().min(1).max(1000).optional().describe("name, Class.name or FILE:LINE:COL"),
  file_path: z.string().min(1).optional().describe("The file it is seen in"),
  line: z.int().min(1).optional(),
  column: z.int().min(1).optional(),
  project: projectArgument,
});

const limit = (fallback: number) => z.int().min(1).max(MOST_RESULTS).default(fallback);

function questionOf({ symbol, file_path: path, line, column }: z.output<typeof subject>): Question {
  const [, file, writtenLine, writtenColumn] = /^(.+?):(\d+)(?::(\d+))?:?$/.exec(symbol ?? "") ?? [];
  if (file) {
    const place = { path: file, line: Number(writtenLine), column: writtenColumn ? Number(writtenColumn) : undefined };
    if (place.line === 0 || place.column === 0)
      throw new UsageError(`Lines and columns count from 1, so ${symbol} is no place`);
    return place;
  }
  if (line && !path) throw new UsageError("A line needs its file; give file_path too");
  if (!symbol && !line) throw new UsageError("Say what to look up: give symbol, or file_path and line");
  return { symbol, path, line, column };
}

function codeIndexOf({ root, store }: OpenProject): CodeIndex {
  const code = (files: FileRow[]) => files.flatMap(({ type, path }) => (type === "code" ? path : []));
  return {
    name: basename(root),
    filesDefining: (name) => code(filesDefining(store, name)),
    filesMentioning: (name) => code(filesMentioning(store, name)),
    definedNames: () => allDefinedNames(store),
    read: (path) =>
      store.read(() => {
        const file = getFile(store, path);
        return file ? { text: textOfFile(store, file.id), language: file.language } : undefined;
      }),
  };
}

function navigate<Reply extends { warnings: string[] }>(
  workspace: Workspace,
  input: z.output<typeof subject>,
  task: Task,
  answer: (sources: Sources, question: Question) => Promise<Reply>,
) {
  const question = questionOf(input);
  return workspace.project(input.project).use(async (project) => {
    const refreshed = await refreshFirst(project, task);
    const file = question.path === undefined ? undefined : await indexedFile(workspace, project, question.path, task);
    const { Sources } = await import("../navigate/sources.ts");
    const reply = await answer(new Sources(codeIndexOf(project), task.signal), { ...question, path: file?.path });
    return { ...reply, refreshed, warnings: [...project.warnings, ...reply.warnings] };
  });
}

export const definitions = defineOperation({
  input: subject.extend({ limit: limit(20) }),
  run: (workspace, input, task) =>
    navigate(workspace, input, task, async (sources, question) => {
      const { findDefinitions } = await import("../navigate/definitions.ts");
      return findDefinitions(sources, question, input.limit);
    }),
});

export const references = defineOperation({
  input: subject.extend({ kinds: listOf(z.enum(REFERENCE_KINDS)), limit: limit(100) }),
  run: (workspace, input, task) =>
    navigate(workspace, input, task, async (sources, question) => {
      const { findReferences } = await import("../navigate/references.ts");
      return findReferences(sources, question, input.limit, input.kinds);
    }),
});

export const calls = defineOperation({
  input: subject.extend({ depth: z.int().min(1).max(MOST_DEPTH).default(2), limit: limit(50) }),
  run: (workspace, input, task) =>
    navigate(workspace, input, task, async (sources, question) => {
      const { findCalls } = await import("../navigate/calls.ts");
      return findCalls(sources, question, input.depth, input.limit);
    }),
});
