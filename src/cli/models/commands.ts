import type { CommandEntry } from "../command.ts";

export const MODEL_COMMANDS: Record<string, CommandEntry> = {};
