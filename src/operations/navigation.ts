/** What `def`, `refs` and `calls` share: how the name is given, and the code that they read. */
import * as z from "zod";
import { Sources } from "../navigate/sources.ts";
import type { Question } from "../navigate/target.ts";
import { codeIndexOf } from "../project/code-index.ts";
import { filtersFromRoot } from "../project/filters.ts";
import { refreshFirst } from "../project/refresh.ts";
import type { Workspace } from "../project/workspace.ts";
import { UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import type { Filters } from "../search/query/scope.ts";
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

export function navigate<Reply extends { warnings: string[] }>(
  workspace: Workspace,
  input: z.output<typeof subject> & Pick<Filters, "paths" | "exclude">,
  task: Task,
  answer: (sources: Sources, question: Question) => Promise<Reply>,
) {
  const question = questionOf(input);
  return workspace.project(input.project).use(async (project) => {
    const filters = filtersFromRoot(workspace, project, { paths: input.paths, exclude: input.exclude });
    const refreshed = await refreshFirst(project, task);
    const file = question.path === undefined ? undefined : await indexedFile(workspace, project, question.path, task);
    const sources = new Sources(codeIndexOf(project, filters), task.signal);
    const reply = await answer(sources, { ...question, path: file?.path });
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
