import { index } from "../../operations/index.ts";
import { defineTool } from "../tool.ts";

export const indexTool = defineTool({
  ...index,
  name: "probe_index",
  description: "Index now and wait for every embedding. Rarely needed: searches refresh by themselves.",
  annotations: { readOnlyHint: false, destructiveHint: false, idempotentHint: true },
});
