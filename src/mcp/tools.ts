import type { Tool } from "./tool.ts";
import { ASK_TOOLS } from "./tools/ask.ts";
import { clearTool } from "./tools/clear.ts";
import { HISTORY_TOOLS } from "./tools/history.ts";
import { indexTool } from "./tools/index.ts";
import { ingestTool } from "./tools/ingest.ts";
import { listTool } from "./tools/list.ts";
import { NAVIGATION_TOOLS } from "./tools/navigation/tools.ts";
import { readTool } from "./tools/read.ts";
import { removeTool } from "./tools/remove.ts";
import { searchTool } from "./tools/search.ts";
import { statusTool } from "./tools/status.ts";

export const TOOLS: Tool[] = [
  searchTool,
  readTool,
  ...NAVIGATION_TOOLS,
  ...HISTORY_TOOLS,
  ...ASK_TOOLS,
  listTool,
  statusTool,
  indexTool,
  ingestTool,
  removeTool,
  clearTool,
];
