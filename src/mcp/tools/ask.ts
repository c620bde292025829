import type { Tool } from "../tool.ts";

export const ASK_TOOLS: Tool[] = [];
