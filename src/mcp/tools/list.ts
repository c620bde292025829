import { list } from "../../operations/list.ts";
import { defineTool, READ_ONLY } from "../tool.ts";

export const listTool = defineTool({
  ...list,
  name: "probe_list",
  description: "List the indexed files, or the skipped ones with the reason.",
  annotations: READ_ONLY,
});
