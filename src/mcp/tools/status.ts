import { status } from "../../operations/status.ts";
import { defineTool, READ_ONLY } from "../tool.ts";

export const statusTool = defineTool({
  ...status,
  name: "probe_status",
  description: "Counts, freshness and providers of the index.",
  annotations: READ_ONLY,
});
