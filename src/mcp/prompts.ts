/** Prompts, which clients show as slash commands. */
import { ErrorCode, type GetPromptResult, McpError, type Prompt } from "@modelcontextprotocol/sdk/types.js";

interface PromptDefinition {
  description: string;
  argument?: { name: string; description: string; required: boolean };
  text(value: string): string;
}

const QUERY = { name: "query", description: "What to look for", required: true };
const SYMBOL = { name: "symbol", description: "A name, or FILE:LINE:COL", required: true };

const PROMPTS: Record<string, PromptDefinition> = {
  index: {
    description: "Index the project and wait for every embedding",
    argument: { name: "path", description: "Only this file or folder", required: false },
    text: (path) =>
      `Call probe_index${path && ` with paths ${JSON.stringify([path])}`} and report what was indexed and what failed.`,
  },
  query: {
    description: "Answer a question from the project, with sources",
    argument: QUERY,
    text: (query) =>
      `Answer from this project, citing file:line. Call probe_search first, and probe_read where a passage is not enough. Say so if the project does not answer it.\n\n${query}`,
  },
  search: {
    description: "List the passages that match",
    argument: QUERY,
    text: (query) =>
      `Call probe_search for the text below. List the hits as file:line, each with a line on what it holds.\n\n${query}`,
  },
  stats: {
    description: "Show the state of the index",
    text: () => "Call probe_status and summarise its counts, freshness, providers and warnings.",
  },
  clear: {
    description: "Drop the index",
    text: () => "Call probe_clear, and say that the next search builds the index again.",
  },
  "git-search": {
    description: "Search commit messages and diffs",
    argument: QUERY,
    text: (query) =>
      `Call probe_history for the text below. Say which commits matter, when and by whom they were made, and why.\n\n${query}`,
  },
  definition: {
    description: "Find where a symbol is defined",
    argument: SYMBOL,
    text: (symbol) =>
      `Call probe_definition for ${symbol}. Show its place, signature and doc comment; if there are several candidates, list them.`,
  },
  references: {
    description: "Find where a symbol is used",
    argument: SYMBOL,
    text: (symbol) => `Call probe_references for ${symbol}. Group the uses by file and kind.`,
  },
  callgraph: {
    description: "Show a function's callers and callees",
    argument: SYMBOL,
    text: (symbol) => `Call probe_call_graph for ${symbol}. Draw its callers and callees as two trees.`,
  },
};

export function listPrompts(): Prompt[] {
  return Object.entries(PROMPTS).map(([name, { description, argument }]) => ({
    name,
    description,
    arguments: argument ? [argument] : [],
  }));
}

export function getPrompt(name: string, values: Record<string, string> = {}): GetPromptResult {
  const prompt = Object.hasOwn(PROMPTS, name) ? PROMPTS[name] : undefined;
  if (!prompt)
    throw new McpError(
      ErrorCode.InvalidParams,
      `There is no prompt ${name}; there are ${Object.keys(PROMPTS).join(", ")}`,
    );
  const value = values[prompt.argument?.name ?? ""]?.trim() ?? "";
  if (prompt.argument?.required && !value)
    throw new McpError(ErrorCode.InvalidParams, `The prompt ${name} needs the argument ${prompt.argument.name}`);
  return {
    description: prompt.description,
    messages: [{ role: "user", content: { type: "text", text: prompt.text(value) } }],
  };
}
