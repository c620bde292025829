import * as z from "zod";
import { changeSkills } from "../setup/skills.ts";
import { defineOperation } from "./operation.ts";

export const skills = defineOperation({
  input: z.object({
    action: z.enum(["install", "uninstall"]).describe("What to do"),
    client: z.enum(["claude", "codex", "all"]).default("claude").describe("Which agent (default claude)"),
    global: z.boolean().default(false).describe("For every project, not only this one"),
    force: z.boolean().default(false).describe("Replace or delete skills that you edited, without asking"),
  }),
  run: async (workspace, { action, client, global, force }) =>
    changeSkills({ action, client, global, force, root: workspace.options.root }, await workspace.options.asker?.()),
  command: { positionals: ["action"] },
});
