import { definitions } from "../../operations/navigation.ts";
import { defineTool, READ_ONLY } from "../tool.ts";

export const definitionTool = defineTool({
  ...definitions,
  name: "probe_definition",
  description: "Where a symbol is defined, with its signature and doc comment.",
  annotations: READ_ONLY,
});
