import { remove } from "../../operations/remove.ts";
import { defineTool } from "../tool.ts";

export const removeTool = defineTool({
  ...remove,
  name: "probe_remove",
  description: "Delete ingested text. Never deletes a project file.",
  annotations: { readOnlyHint: false, destructiveHint: true },
});
