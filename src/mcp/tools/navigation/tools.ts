import type { Tool } from "../../tool.ts";

export const NAVIGATION_TOOLS: Tool[] = [];
