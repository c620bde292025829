/** The commands: one for each operation, and the two that belong to a front end. */
import { OPERATIONS } from "../operations/table.ts";
import { type CommandEntry, commandOf } from "./command.ts";
import { VIEWS } from "./views.ts";

export const COMMANDS: Record<string, CommandEntry> = {
  ...Object.fromEntries(
    Object.entries(OPERATIONS).map(([name, { summary, load }]) => [
      name,
      { summary, load: async () => commandOf(await load(), (await VIEWS[name]?.())?.view) },
    ]),
  ),
  mcp: { summary: "Run the MCP server over stdio", load: async () => (await import("./mcp.ts")).mcpCommand },
  completions: {
    summary: "Print the completion script for a shell",
    load: async () => (await import("./completions.ts")).completionsFor(COMMANDS),
  },
};
