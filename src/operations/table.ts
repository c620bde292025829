import type { AnyOperation } from "./operation.ts";

export interface OperationEntry {
  summary: string;
  /** The name of its MCP tool, if it has one. */
  tool?: string;
  /** Its code is loaded only when it is needed, since start-up time is most of a command. */
  load(): Promise<AnyOperation>;
}

/** Every operation, by the name of its command, in the order in which help lists them. */
// biome-ignore format: a line for each operation
export const OPERATIONS: Record<string, OperationEntry> = {
  search: { summary: "Find the passages that answer a query", tool: "probe_search", load: async () => (await import("./search.ts")).search },
  read: { summary: "Print a file's text as it is indexed", tool: "probe_read", load: async () => (await import("./read.ts")).read },
  outline: { summary: "List a file's definitions, or map a folder", tool: "probe_outline", load: async () => (await import("./outline.ts")).outline },
  def: { summary: "Show where a name is defined", tool: "probe_definition", load: async () => (await import("./definitions.ts")).definitions },
  refs: { summary: "List the uses of a name", tool: "probe_references", load: async () => (await import("./references.ts")).references },
  calls: { summary: "Show a function's callers and callees", tool: "probe_call_graph", load: async () => (await import("./calls.ts")).calls },
  history: { summary: "Search commit messages and diffs", tool: "probe_history", load: async () => (await import("./history.ts")).history },
  ask: { summary: "Answer a question with citations, using a language model", tool: "probe_ask", load: async () => (await import("./ask.ts")).ask },
  index: { summary: "Index now and wait for every embedding", tool: "probe_index", load: async () => (await import("./index.ts")).index },
  status: { summary: "Show counts, freshness and providers", tool: "probe_status", load: async () => (await import("./status.ts")).status },
  list: { summary: "List the indexed files, or the skipped ones", tool: "probe_list", load: async () => (await import("./list.ts")).list },
  ingest: { summary: "Add or replace text from outside the project", tool: "probe_ingest", load: async () => (await import("./ingest.ts")).ingest },
  remove: { summary: "Remove ingested text", tool: "probe_remove", load: async () => (await import("./remove.ts")).remove },
  clear: { summary: "Drop the index, keeping settings and ingested text", tool: "probe_clear", load: async () => (await import("./clear.ts")).clear },
  watch: { summary: "Keep the index current until stopped", load: async () => (await import("./watch.ts")).watch },
  init: { summary: "Choose providers and write the project's settings", load: async () => (await import("./init.ts")).init },
  config: { summary: "Show or change settings", load: async () => (await import("./config.ts")).config },
  projects: { summary: "List, add or remove projects to search across", load: async () => (await import("./projects.ts")).projects },
  store: { summary: "Prune the team store, or print its schema", load: async () => (await import("./store.ts")).store },
  install: { summary: "Register probe with your coding agent", load: async () => (await import("./install.ts")).install },
  uninstall: { summary: "Take probe out of your coding agent", load: async () => (await import("./uninstall.ts")).uninstall },
  skills: { summary: "Install or remove the skills for searching and project memory", load: async () => (await import("./skills.ts")).skills },
  doctor: { summary: "Check the set-up, and name the cure for each fault", load: async () => (await import("./doctor.ts")).doctor },
  smoke: { summary: "Index and search a temporary project, end to end", load: async () => (await import("./smoke.ts")).smoke },
};
