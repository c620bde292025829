import * as z from "zod";
import type { Workspace } from "../project/workspace.ts";
import type { Task } from "../runtime/task.ts";
import { MOST_LIST_ITEMS } from "../settings/limits.ts";

/** Something probe does. Its schema gives the command's flags and help, and the MCP tool's arguments. */
export interface Operation<Input extends z.ZodObject, Result> {
  input: Input;
  run(workspace: Workspace, input: z.output<Input>, task: Task): Promise<Result>;
}

export function defineOperation<Input extends z.ZodObject, Result>(
  operation: Operation<Input, Result>,
): Operation<Input, Result> {
  return operation;
}

export type ResultOf<O extends { run: (...args: never[]) => unknown }> = Awaited<ReturnType<O["run"]>>;

export function listOf<Item extends z.ZodType>(item: Item) {
  return z.array(item).max(MOST_LIST_ITEMS).optional();
}

export const projectArgument = z.string().optional().describe("A registered project's name");
