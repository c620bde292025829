import type { CommandEntry } from "../command.ts";

export const NAVIGATION_COMMANDS: Record<string, CommandEntry> = {
  def: { summary: "Show where a name is defined", load: () => import("./def.ts") },
  refs: { summary: "List the uses of a name", load: () => import("./refs.ts") },
  calls: { summary: "Show a function's callers and callees", load: () => import("./calls.ts") },
};
