import type * as z from "zod";
import type { AnyOperation, ResultOf } from "../operations/operation.ts";
import type { Workspace } from "../project/workspace.ts";
import type { Task } from "../runtime/task.ts";

/** How an operation's result is shown to people. */
export interface View<Result = unknown, Flags = object> {
  /** Without a closing newline. Not called under --json. */
  render(result: Result, input: Flags, workspace: Workspace): string;
  /** Takes the place of the operation's `run`, for a command that prints or asks while it works. */
  interact?(workspace: Workspace, input: Flags, task: Task): Promise<Result>;
}

export type ViewOf<O extends AnyOperation> = View<
  ResultOf<O>,
  z.output<NonNullable<NonNullable<O["command"]>["input"]>> & { json?: boolean }
>;
