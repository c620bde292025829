/** A command is an operation with its flags read from the command line, and its result shown by a view. */
import * as z from "zod";
import { type AnyOperation, warningsOf } from "../operations/operation.ts";
import { findRoot, namedRoot } from "../project/root.ts";
import { Workspace } from "../project/workspace.ts";
import { UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { parseOr } from "../runtime/validate.ts";
import { readArguments } from "./flags/arguments.ts";
import { type Parameter, parametersOf, spellingOf } from "./flags/parameters.ts";
import { notify } from "./terminal/notices.ts";
import { STDOUT, write, writeJson } from "./terminal/output.ts";
import { clearProgress } from "./terminal/progress.ts";

import type { View } from "./view.ts";

/** Loaded only by the commands that ask. */
const terminalAsker = async () => (await import("./terminal/prompts.ts")).terminalAsker();

/** The flags that every command takes. */
const shared = z.object({
  root: z.string().optional().describe("The project's folder (default: found from the working directory)"),
  json: z.boolean().default(false).describe("Print one JSON document"),
});

export interface Command {
  parameters: Parameter[];
  /** Gives the exit status. */
  execute(args: string[], task: Task): Promise<number>;
}

/** Without a view, the result is shown as JSON. */
export function commandOf(operation: AnyOperation, view?: View): Command {
  const { input: schema = operation.input, positionals = [], flags = {}, failed } = operation.command ?? {};
  const run = view?.interact ?? operation.command?.run ?? operation.run;
  const parameters = [
    ...parametersOf(schema, positionals, flags),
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
      const input = { ...parseOr(schema, values, refuse), ...parseOr(shared, values, refuse) };
      const root = input.root === undefined ? findRoot(process.cwd()) : namedRoot(input.root);
      const workspace = new Workspace({
        root,
        isRootNamed: input.root !== undefined,
        workingFolder: process.cwd(),
        asker: terminalAsker,
      });
      try {
        const result = await run(workspace, input, task);
        clearProgress();
        if (result === undefined) return 0;
        if (input.json || !view) writeJson(result);
        else {
          const text = view.render(result, input, workspace);
          if (text) write(STDOUT, text.endsWith("\n") ? text : `${text}\n`);
          for (const warning of warningsOf(result)) notify("warn", warning);
        }
        return failed?.(result) ? 1 : 0;
      } finally {
        workspace.close();
      }
    },
  };
}

/** A command in a table. Its code is loaded only when it runs. */
export interface CommandEntry {
  summary: string;
  load(): Promise<Command>;
}
