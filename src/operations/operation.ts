/** What an operation is. Its command, help, completions and MCP tool all follow from this one definition. */
import type { ToolAnnotations } from "@modelcontextprotocol/sdk/types.js";
import * as z from "zod";
import type { Workspace } from "../project/workspace.ts";
import type { Task } from "../runtime/task.ts";
import { MOST_LIST_ITEMS } from "../settings/limits.ts";

export interface FlagNaming {
  /** Without dashes. By default the schema's key, with `-` for `_`. */
  name?: string;
  short?: string;
  /** What help calls the value, such as "GLOB". */
  hint?: string;
  /** Replaces the schema's description. */
  description?: string;
  /** Left out of help and completions. */
  hidden?: boolean;
  /** A list whose items may hold commas, so that it grows only by repeating the flag. */
  keepCommas?: boolean;
}

type Key<Schema extends z.ZodObject> = keyof Schema["shape"] & string;

/** How the operation reads on the command line. */
interface CommandShape<Flags extends z.ZodObject, Result> {
  /** The command's arguments, where they differ from the tool's. `run` then translates them. */
  input?: Flags;
  /** Undefined when there is nothing to show. */
  run?(workspace: Workspace, input: z.output<Flags>, task: Task): Promise<Result | undefined>;
  positionals?: Key<Flags>[];
  flags?: Partial<Record<Key<Flags>, FlagNaming>>;
  /** Whether the exit status should be 1 although there is a result. */
  failed?(result: Result): boolean;
}

/** How the operation reads to an MCP client. The table gives the tool's name. */
interface ToolShape<Input, Result> {
  description: string;
  annotations: ToolAnnotations;
  /** Arguments that only the command takes. */
  omit?: string[];
  /** Other names for arguments, which are taken but not listed. */
  aliases?: Record<string, string>;
  /** For a tool that is of no use in some projects. */
  isListed?(workspace: Workspace): boolean;
  /** The reply under `--replies text`, which is JSON without this. The server adds the warnings, and cuts it to size. */
  text?(result: Result, input: Input): string;
  /** How to get what a cut reply left out, as in "narrow the paths". */
  forTheRest?: string;
}

export interface Operation<Input extends z.ZodObject, Result, Flags extends z.ZodObject = Input> {
  input: Input;
  run(workspace: Workspace, input: z.output<Input>, task: Task): Promise<Result>;
  command?: CommandShape<Flags, NoInfer<Result>>;
  tool?: ToolShape<z.output<Input>, NoInfer<Result>>;
}

/** An operation as the front ends see it. They parse its input by its own schema, and hand its result to its own view. */
export interface AnyOperation {
  input: z.ZodObject;
  run(workspace: Workspace, input: object, task: Task): Promise<unknown>;
  command?: Partial<Pick<AnyOperation, "input" | "run">> & {
    positionals?: string[];
    flags?: Record<string, FlagNaming | undefined>;
    failed?(result: unknown): boolean;
  };
  tool?: ToolShape<object, unknown>;
}

export function defineOperation<Input extends z.ZodObject, Result, Flags extends z.ZodObject = Input>(
  operation: Operation<Input, Result, Flags>,
): Operation<Input, Result, Flags> {
  return operation;
}

export type ResultOf<O extends { run: (...args: never[]) => unknown }> = Awaited<ReturnType<O["run"]>>;

export function warningsOf(result: unknown): string[] {
  const warnings = typeof result === "object" && result !== null && "warnings" in result ? result.warnings : [];
  return Array.isArray(warnings) ? warnings : [];
}

/** The index is probe's own cache, so refreshing it does not count as writing. */
export const READ_ONLY: ToolAnnotations = { readOnlyHint: true, openWorldHint: false };

export function listOf<Item extends z.ZodType>(item: Item) {
  return z.array(item).max(MOST_LIST_ITEMS).optional();
}

export const projectArgument = z.string().optional().describe("A registered project");
