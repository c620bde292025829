import { ingest } from "../../operations/ingest.ts";
import { defineTool } from "../tool.ts";

export const ingestTool = defineTool({
  ...ingest,
  name: "probe_ingest",
  description: "Make outside text searchable, such as a fetched page or a note.",
  annotations: { readOnlyHint: false, destructiveHint: false, idempotentHint: true },
});
