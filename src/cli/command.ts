/** A command is an operation, names for its arguments, and a way to show its result. */
import * as z from "zod";
import type { Operation } from "../operations/operation.ts";
import { findRoot, namedRoot } from "../project/root.ts";
import { Workspace } from "../project/workspace.ts";
import { UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { parseOr } from "../runtime/validate.ts";
import { readArguments } from "./flags/arguments.ts";
import { type FlagNaming, type Parameter, parametersOf, spellingOf } from "./flags/parameters.ts";
import { notify } from "./terminal/notices.ts";
import { STDOUT, write, writeJson } from "./terminal/output.ts";
import { clearProgress } from "./terminal/progress.ts";

/** The flags that every command takes. */
const shared = z.object({
  root: z.string().optional().describe("The project's folder (default: found from the working directory)"),
  json: z.boolean().default(false).describe("Print one JSON document"),
});

type Input<Schema extends z.ZodObject> = z.output<Schema> & z.output<typeof shared>;
type Key<Schema extends z.ZodObject> = keyof Schema["shape"] & string;

interface CommandDefinition<Schema extends z.ZodObject, Result> extends Pick<Operation<Schema, Result>, "input"> {
  run(workspace: Workspace, input: Input<Schema>, task: Task): Promise<Result>;
  positionals?: Key<Schema>[];
  flags?: Partial<Record<Key<Schema>, FlagNaming>>;
  /** The result for people, without a closing newline. Not called under --json. */
  render(result: Result, input: Input<Schema>, workspace: Workspace): string;
  /** Whether the exit status should be 1 although there is a result. */
  failed?(result: Result): boolean;
}

export interface Command {
  parameters: Parameter[];
  /** Gives the exit status. */
  execute(args: string[], task: Task): Promise<number>;
}

function warningsOf(result: unknown): string[] {
  const warnings = typeof result === "object" && result !== null && "warnings" in result ? result.warnings : [];
  return Array.isArray(warnings) ? warnings : [];
}

export function defineCommand<Schema extends z.ZodObject, Result>(
  definition: CommandDefinition<Schema, Result>,
): Command {
  const parameters = [
    ...parametersOf(definition.input, definition.positionals ?? [], definition.flags ?? {}),
    ...parametersOf(shared, [], { root: { hint: "DIR" } }),
  ];

  function refuse([key]: string[], problem: string): UsageError {
    const parameter = parameters.find((candidate) => candidate.key === key);
    return new UsageError(`${parameter ? spellingOf(parameter) : "The arguments"} ${problem}; see --help`);
  }

  return {
    parameters,
    async execute(args, task) {
      const values = readArguments(parameters, args);
      const input = { ...parseOr(definition.input, values, refuse), ...parseOr(shared, values, refuse) };
      const root = input.root === undefined ? findRoot(process.cwd()) : namedRoot(input.root);
      const workspace = new Workspace({ root, workingFolder: process.cwd() });
      try {
        const result = await definition.run(workspace, input, task);
        clearProgress();
        if (input.json && result !== undefined) writeJson(result);
        else {
          const text = definition.render(result, input, workspace);
          if (text) write(STDOUT, text.endsWith("\n") ? text : `${text}\n`);
          for (const warning of warningsOf(result)) notify("warn", warning);
        }
        return definition.failed?.(result) ? 1 : 0;
      } finally {
        workspace.close();
      }
    },
  };
}

/** A command in a table. Its code is loaded only when it runs. */
export interface CommandEntry {
  summary: string;
  load(): Promise<{ command: Command }>;
}
