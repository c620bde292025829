import type { Tool } from "./tool.ts";
import { askTool } from "./tools/ask.ts";
import { callGraphTool } from "./tools/call-graph.ts";
import { clearTool } from "./tools/clear.ts";
import { definitionTool } from "./tools/definition.ts";
import { historyTool } from "./tools/history.ts";
import { indexTool } from "./tools/index.ts";
import { ingestTool } from "./tools/ingest.ts";
import { listTool } from "./tools/list.ts";
import { readTool } from "./tools/read.ts";
import { referencesTool } from "./tools/references.ts";
import { removeTool } from "./tools/remove.ts";
import { searchTool } from "./tools/search.ts";
import { statusTool } from "./tools/status.ts";

export const TOOLS: Tool[] = [
  searchTool,
  readTool,
  definitionTool,
  referencesTool,
  callGraphTool,
  historyTool,
  askTool,
  listTool,
  statusTool,
  indexTool,
  ingestTool,
  removeTool,
  clearTool,
];
