import { clear } from "../../operations/clear.ts";
import { defineTool } from "../tool.ts";

export const clearTool = defineTool({
  ...clear,
  name: "probe_clear",
  description: "Drop the index. Settings and ingested text stay.",
  annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: true },
});
