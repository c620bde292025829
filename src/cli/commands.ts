import type { CommandEntry } from "./command.ts";

/** In the order in which help lists them. */
export const COMMANDS: Record<string, CommandEntry> = {
  search: { summary: "Find the passages that answer a query", load: () => import("./commands/search.ts") },
  read: { summary: "Print a file's text as it is indexed", load: () => import("./commands/read.ts") },
  def: { summary: "Show where a name is defined", load: () => import("./commands/def.ts") },
  refs: { summary: "List the uses of a name", load: () => import("./commands/refs.ts") },
  calls: { summary: "Show a function's callers and callees", load: () => import("./commands/calls.ts") },
  history: { summary: "Search commit messages and diffs", load: () => import("./commands/history.ts") },
  ask: { summary: "Answer a question with citations, using a language model", load: () => import("./commands/ask.ts") },
  index: { summary: "Index now and wait for every embedding", load: () => import("./commands/index.ts") },
  status: { summary: "Show counts, freshness and providers", load: () => import("./commands/status.ts") },
  list: { summary: "List the indexed files, or the skipped ones", load: () => import("./commands/list.ts") },
  ingest: { summary: "Add or replace text from outside the project", load: () => import("./commands/ingest.ts") },
  remove: { summary: "Remove ingested text", load: () => import("./commands/remove.ts") },
  clear: { summary: "Drop the index, keeping settings and ingested text", load: () => import("./commands/clear.ts") },
  watch: { summary: "Keep the index current until stopped", load: () => import("./commands/watch.ts") },
  init: { summary: "Choose providers and write the project's settings", load: () => import("./commands/init.ts") },
  config: { summary: "Show or change settings", load: () => import("./commands/config.ts") },
  projects: { summary: "List, add or remove projects to search across", load: () => import("./commands/projects.ts") },
  mcp: { summary: "Run the MCP server over stdio", load: () => import("./commands/mcp.ts") },
  install: { summary: "Register probe with your coding agent", load: () => import("./commands/install.ts") },
  uninstall: { summary: "Take probe out of your coding agent", load: () => import("./commands/uninstall.ts") },
  skills: {
    summary: "Install or remove the skills for searching and project memory",
    load: () => import("./commands/skills.ts"),
  },
  doctor: { summary: "Check the set-up, and name the cure for each fault", load: () => import("./commands/doctor.ts") },
  smoke: { summary: "Index and search a temporary project, end to end", load: () => import("./commands/smoke.ts") },
  completions: {
    summary: "Print the completion script for a shell",
    load: async () => ({ command: (await import("./commands/completions.ts")).completionsFor(COMMANDS) }),
  },
};
