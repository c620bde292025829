import { search } from "../../operations/search.ts";
import { defineTool, READ_ONLY } from "../tool.ts";

export const searchTool = defineTool({
  ...search,
  name: "probe_search",
  description:
    "Search the project's code, docs and PDFs by meaning and by keyword. Returns the best passages with file, lines and a score from 0 to 1. Always current: no indexing step is needed.",
  annotations: READ_ONLY,
});
