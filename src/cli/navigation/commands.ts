import type { CommandEntry } from "../command.ts";

export const NAVIGATION_COMMANDS: Record<string, CommandEntry> = {};
