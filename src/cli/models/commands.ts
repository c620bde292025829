import type { CommandEntry } from "../command.ts";

export const MODEL_COMMANDS: Record<string, CommandEntry> = {
  ask: { summary: "Answer a question with citations, using a language model", load: () => import("./ask.ts") },
  init: { summary: "Choose providers and write the project's settings", load: () => import("./init.ts") },
};
