/** The tools, made from the table of operations. */
import type { Tool as Listing } from "@modelcontextprotocol/sdk/types.js";
import * as z from "zod";
import type { AnyOperation } from "../operations/operation.ts";
import { OPERATIONS } from "../operations/table.ts";
import type { Workspace } from "../project/workspace.ts";
import { UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { readArguments } from "./arguments.ts";
import { blocksOf, type ReplyForm } from "./reply.ts";

export interface Tool {
  name: string;
  isListed(workspace: Workspace): boolean;
  listing(): Listing;
  call(workspace: Workspace, input: Record<string, unknown>, form: ReplyForm, task: Task): Promise<string[]>;
}

/** Every conversation pays for `tools/list`. Bounds are still checked, and an error names them. */
const UNLISTED_KEYWORDS = [
  "$schema",
  "minimum",
  "maximum",
  "minLength",
  "maxLength",
  "maxItems",
  "pattern",
  "propertyNames",
  "additionalProperties",
];

function listedSchema(input: z.ZodObject): Listing["inputSchema"] {
  const lean = (key: string, value: unknown) =>
    UNLISTED_KEYWORDS.includes(key) || (key === "default" && !value) ? undefined : value;
  return JSON.parse(JSON.stringify(z.toJSONSchema(input, { io: "input" }), lean));
}

function toolOf(name: string, { input, run, tool }: AnyOperation): Tool {
  if (!tool) throw new Error(`${name} is in the table, and its operation does not describe it`);
  const { description, annotations, omit = [], aliases = {} } = tool;
  const schema = z.object(Object.fromEntries(Object.entries(input.shape).filter(([key]) => !omit.includes(key))));
  return {
    name,
    isListed: tool.isListed ?? (() => true),
    listing: () => ({ name, description, inputSchema: listedSchema(schema), annotations }),
    async call(workspace, input, form, task) {
      const parsed = readArguments(name, schema, aliases, input);
      return blocksOf(name, tool, form, await run(workspace, parsed, task), parsed);
    },
  };
}

export function loadTools(): Promise<Tool[]> {
  return Promise.all(
    Object.values(OPERATIONS).flatMap(({ tool, load }) =>
      tool ? load().then((operation) => toolOf(tool, operation)) : [],
    ),
  );
}

/** Only that tool's code is loaded. */
export async function findTool(name: string): Promise<Tool> {
  const entry = Object.values(OPERATIONS).find(({ tool }) => tool === name);
  if (!entry) throw new UsageError(`There is no tool ${name}; tools/list shows them`);
  return toolOf(name, await entry.load());
}
