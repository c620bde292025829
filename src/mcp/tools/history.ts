import { history } from "../../operations/history.ts";
import { defineTool, READ_ONLY } from "../tool.ts";

export const historyTool = defineTool({
  ...history,
  input: history.input.omit({ wait: true }),
  name: "probe_history",
  description:
    "Search git commit messages, paths and diffs by meaning and keyword: when, why and by whom something changed.",
  annotations: READ_ONLY,
});
