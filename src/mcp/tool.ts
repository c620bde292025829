/** A tool is an operation with a name, a description and hints for the client. */
import type { Tool as Listing, ToolAnnotations } from "@modelcontextprotocol/sdk/types.js";
import * as z from "zod";
import type { Operation } from "../operations/operation.ts";
import type { Workspace } from "../project/workspace.ts";
import { UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { parseOr } from "../runtime/validate.ts";
import { didYouMean } from "../runtime/wording.ts";
import { toJson } from "./reply.ts";

interface ToolDefinition<Schema extends z.ZodObject, Result> extends Operation<Schema, Result> {
  name: string;
  description: string;
  annotations: ToolAnnotations;
  /** The reply's text blocks. By default one, with the result as JSON. */
  blocks?(result: Result): string[];
  /** For a tool that is of no use in some projects. */
  isListed?(workspace: Workspace): boolean;
}

export interface Tool {
  name: string;
  isListed(workspace: Workspace): boolean;
  listing(): Listing;
  call(workspace: Workspace, input: Record<string, unknown>, task: Task): Promise<string[]>;
}

/** The index is probe's own cache, so refreshing it does not count as writing. */
export const READ_ONLY: ToolAnnotations = { readOnlyHint: true, openWorldHint: false };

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

export function defineTool<Schema extends z.ZodObject, Result extends object>(
  definition: ToolDefinition<Schema, Result>,
): Tool {
  const { name, description, annotations, input: schema } = definition;
  const known = Object.keys(schema.shape);
  return {
    name,
    isListed: definition.isListed ?? (() => true),
    listing: () => ({ name, description, inputSchema: listedSchema(schema), annotations }),
    async call(workspace, input, task) {
      // Clients and the Python tool's prompts pass null for "not given".
      const given = Object.entries(input).filter(([, value]) => value !== null);
      const unknown = given.find(([key]) => !known.includes(key))?.[0];
      if (unknown !== undefined)
        throw new UsageError(
          `${name} has no argument ${unknown}${didYouMean(unknown, known)}; it takes ${known.join(", ") || "none"}`,
        );
      const parsed = parseOr(
        schema,
        Object.fromEntries(given),
        (path, problem) => new UsageError(`${path.join(".")} ${problem}`.trim()),
      );
      const result = await definition.run(workspace, parsed, task);
      return definition.blocks?.(result) ?? [toJson(result)];
    },
  };
}
