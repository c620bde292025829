import type { CommandEntry } from "./command.ts";
import { HISTORY_COMMANDS } from "./history/commands.ts";
import { MODEL_COMMANDS } from "./models/commands.ts";
import { NAVIGATION_COMMANDS } from "./navigation/commands.ts";
import { SETUP_COMMANDS } from "./setup/commands.ts";

/** In the order in which help lists them. */
export const COMMANDS: Record<string, CommandEntry> = {
  search: { summary: "Find the passages that answer a query", load: () => import("./core/search.ts") },
  read: { summary: "Print a file's text as it is indexed", load: () => import("./core/read.ts") },
  ...NAVIGATION_COMMANDS,
  ...HISTORY_COMMANDS,
  ...MODEL_COMMANDS,
  index: { summary: "Index now and wait for every embedding", load: () => import("./core/index.ts") },
  status: { summary: "Show counts, freshness and providers", load: () => import("./core/status.ts") },
  list: { summary: "List the indexed files, or the skipped ones", load: () => import("./core/list.ts") },
  ingest: { summary: "Add or replace text from outside the project", load: () => import("./core/ingest.ts") },
  remove: { summary: "Remove ingested text", load: () => import("./core/remove.ts") },
  clear: { summary: "Drop the index, keeping settings and ingested text", load: () => import("./core/clear.ts") },
  watch: { summary: "Keep the index current until stopped", load: () => import("./core/watch.ts") },
  config: { summary: "Show or change settings", load: () => import("./core/config.ts") },
  projects: { summary: "List, add or remove projects to search across", load: () => import("./core/projects.ts") },
  mcp: { summary: "Run the MCP server over stdio", load: () => import("./core/mcp.ts") },
  ...SETUP_COMMANDS,
  completions: {
    summary: "Print the completion script for a shell",
    load: async () => ({ command: (await import("./setup/completions.ts")).completionsFor(COMMANDS) }),
  },
};
