import type { CommandEntry } from "../command.ts";

export const HISTORY_COMMANDS: Record<string, CommandEntry> = {
  history: { summary: "Search commit messages and diffs", load: () => import("./history.ts") },
};
