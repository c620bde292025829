/** What `def`, `refs` and `calls` share: how the name is given, and the code that they read. */
import { basename } from "node:path";
import * as z from "zod";
import { type CodeIndex, Sources } from "../navigate/sources.ts";
import type { Question } from "../navigate/target.ts";
import type { OpenProject } from "../project/project.ts";
import { refreshFirst } from "../project/refresh.ts";
import type { Workspace } from "../project/workspace.ts";
import { UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { allDefinedNames, textOfFile } from "../store/chunks.ts";
import { type FileRow, getFile } from "../store/files.ts";
import { filesDefining, filesMentioning } from "../store/keywords.ts";
import { projectArgument } from "./operation.ts";
import { indexedFile } from "./read.ts";

const MOST_RESULTS = 100_000;

export const subject = z.object({
  symbol: z.string().trim().min(1).max(1000).optional().describe("name, Class.name or FILE:LINE:COL"),
  file_path: z.string().min(1).optional().describe("The file it is seen in"),
  line: z.int().min(1).optional(),
  column: z.int().min(1).optional(),
  project: projectArgument,
});

export const limit = (fallback: number) => z.int().min(1).max(MOST_RESULTS).default(fallback);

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

export function navigate<Reply extends { warnings: string[] }>(
  workspace: Workspace,
  input: z.output<typeof subject>,
  task: Task,
  answer: (sources: Sources, question: Question) => Promise<Reply>,
) {
  const question = questionOf(input);
  return workspace.project(input.project).use(async (project) => {
    const refreshed = await refreshFirst(project, task);
    const file = question.path === undefined ? undefined : await indexedFile(workspace, project, question.path, task);
    const reply = await answer(new Sources(codeIndexOf(project), task.signal), { ...question, path: file?.path });
    return { ...reply, refreshed, warnings: [...project.warnings, ...reply.warnings] };
  });
}

/** On the command line a place is written into the name. */
export const PLACE_KEYS = { file_path: true, line: true, column: true } as const;
export const REQUIRED_NAME = { symbol: z.string().pipe(subject.shape.symbol.unwrap()) };

export const SUBJECT_FLAGS = {
  symbol: { name: "name", description: "A name, a qualified name, or FILE:LINE[:COL]" },
  project: { hint: "NAME" },
  limit: { description: "At most this many results" },
};
