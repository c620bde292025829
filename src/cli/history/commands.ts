import type { CommandEntry } from "../command.ts";

export const HISTORY_COMMANDS: Record<string, CommandEntry> = {};
