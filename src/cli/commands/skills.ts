import * as z from "zod";
import { changeSkills } from "../../setup/skills.ts";
import { defineCommand } from "../command.ts";
import { terminalAsker } from "../terminal/prompts.ts";
import { oneLine, table } from "../terminal/style.ts";

export const command = defineCommand({
  input: z.object({
    action: z.enum(["install", "uninstall"]).describe("What to do"),
    client: z.enum(["claude", "codex", "all"]).default("claude").describe("Which agent (default claude)"),
    global: z.boolean().default(false).describe("For every project, not only this one"),
    force: z.boolean().default(false).describe("Replace or delete skills that you edited, without asking"),
  }),
  positionals: ["action"],
  run: ({ options: { root } }, { action, client, global, force }) =>
    changeSkills({ action, client, global, force, root }, terminalAsker()),
  render: ({ skills }) => table(skills.map(({ outcome, file }) => [outcome, oneLine(file)])),
});
