import { calls } from "../../operations/navigation.ts";
import { defineTool, READ_ONLY } from "../tool.ts";

export const callGraphTool = defineTool({
  ...calls,
  name: "probe_call_graph",
  description: "A function's callers and callees, as trees.",
  annotations: READ_ONLY,
});
