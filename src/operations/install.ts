import * as z from "zod";
import { clientArgument } from "../setup/clients/argument.ts";
import { CODEX_FLAGS, codexArguments, codexOptions } from "../setup/clients/codex-flags.ts";
import { install as installClients } from "../setup/install.ts";
import { EMBEDDING_CHOICES } from "./init/choices.ts";
import { providerStep } from "./install/provider.ts";
import { defineOperation } from "./operation.ts";

export const install = defineOperation({
  input: z.object({
    client: clientArgument,
    provider: z.enum(EMBEDDING_CHOICES).optional().describe("Set your embedding provider; local needs no key"),
    api_key: z.string().trim().min(1).optional().describe("The provider's key; alone, it means ZeroEntropy"),
    embed_key: z.boolean().default(true).describe("Store no key, and rely on the environment"),
    force: z.boolean().default(false).describe("Reinstall without asking"),
    dry_run: z.boolean().default(false).describe("Show what would change"),
    instructions: z.boolean().optional().describe("Add a marked block on probe to the agent's AGENTS.md or CLAUDE.md"),
    subagent: z.boolean().optional().describe("Add a search subagent, where the client has subagents"),
    plugin: z.boolean().default(false).describe("Also add the skills as a plugin, in Claude Code or Codex"),
    approve_tools: z.boolean().default(false).describe("Let Codex call probe's tools without asking"),
    allow_zeroentropy_network: z.boolean().default(false).describe("Let Codex's sandbox reach ZeroEntropy"),
    ...codexArguments,
  }),
  run: async (workspace, input, task) =>
    installClients(
      {
        clients: input.client,
        provider: providerStep(input),
        root: workspace.options.isRootNamed ? workspace.project().root : undefined,
        currentRoot: workspace.options.root,
        guidance: { instructions: input.instructions, subagent: input.subagent },
        force: input.force,
        dryRun: input.dry_run,
        plugin: input.plugin,
        codex: {
          ...codexOptions(input),
          approveTools: input.approve_tools,
          allowZeroEntropyNetwork: input.allow_zeroentropy_network,
        },
      },
      await workspace.options.asker?.(),
      task,
    ),
  command: { flags: { api_key: { hint: "KEY" }, ...CODEX_FLAGS } },
});
