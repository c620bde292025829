import { calls, definitions, references } from "../../../project/operations/navigation.ts";
import { defineTool, READ_ONLY, type Tool } from "../../tool.ts";

export const NAVIGATION_TOOLS: Tool[] = [
  defineTool({
    ...definitions,
    name: "probe_definition",
    description: "Where a symbol is defined, with its signature and doc comment.",
    annotations: READ_ONLY,
  }),
  defineTool({
    ...references,
    name: "probe_references",
    description:
      "Where a symbol is used, without comments or strings. Resolved by name and scope, not type; guesses are marked uncertain.",
    annotations: READ_ONLY,
  }),
  defineTool({
    ...calls,
    name: "probe_call_graph",
    description: "A function's callers and callees, as trees.",
    annotations: READ_ONLY,
  }),
];
