import type { CommandEntry } from "../command.ts";

export const SETUP_COMMANDS: Record<string, CommandEntry> = {};
