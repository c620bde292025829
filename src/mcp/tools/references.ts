import { references } from "../../operations/navigation.ts";
import { defineTool, READ_ONLY } from "../tool.ts";

export const referencesTool = defineTool({
  ...references,
  name: "probe_references",
  description:
    "Where a symbol is used, without comments or strings. Resolved by name and scope, not type; guesses are marked uncertain.",
  annotations: READ_ONLY,
});
