import * as z from "zod";
import { EMBEDDING_PROVIDERS } from "../../models/catalog.ts";
import { providerStep } from "../../operations/install/provider.ts";
import { codexArguments, codexOptions } from "../../setup/clients/codex-flags.ts";
import { install } from "../../setup/install.ts";
import { defineCommand } from "../command.ts";
import { CODEX_FLAGS, clientArgument } from "../flags/clients.ts";
import { terminalAsker } from "../terminal/prompts.ts";
import { harmless } from "../terminal/style.ts";

export const command = defineCommand({
  input: z.object({
    client: clientArgument,
    provider: z.enum(EMBEDDING_PROVIDERS).optional().describe("Set your embedding provider; local needs no key"),
    api_key: z.string().trim().min(1).optional().describe("The provider's key; alone, it means ZeroEntropy"),
    embed_key: z.boolean().default(true).describe("Store no key, and rely on the environment"),
    force: z.boolean().default(false).describe("Reinstall without asking"),
    dry_run: z.boolean().default(false).describe("Show what would change"),
    plugin: z.boolean().default(false).describe("Also add the skills as a plugin, in Claude Code or Codex"),
    approve_tools: z.boolean().default(false).describe("Let Codex call probe's tools without asking"),
    allow_zeroentropy_network: z.boolean().default(false).describe("Let Codex's sandbox reach ZeroEntropy"),
    ...codexArguments,
  }),
  flags: { api_key: { hint: "KEY" }, ...CODEX_FLAGS },
  run: (workspace, input, task) =>
    install(
      {
        clients: input.client,
        provider: providerStep(input),
        root: input.root === undefined ? undefined : workspace.project().root,
        force: input.force,
        dryRun: input.dry_run,
        plugin: input.plugin,
        codex: {
          ...codexOptions(input),
          approveTools: input.approve_tools,
          allowZeroEntropyNetwork: input.allow_zeroentropy_network,
        },
      },
      terminalAsker(),
      task,
    ),
  render({ dry_run, registered, provider, notes }) {
    const lines = registered.flatMap(({ title, file, command, args, plugin }) => [
      `${dry_run ? "Would register" : "Registered"} probe${plugin ? " and its plugin" : ""} with ${title}, in ${file}`,
      `  ${[command, ...args].join(" ")}`,
    ]);
    if (provider) lines.push(`${dry_run ? "Would set" : "Set"} the provider to ${provider.name}, in ${provider.file}`);
    const closing =
      dry_run || registered.length === 0
        ? "No changes made."
        : "Restart the agent and ask it about your project. probe indexes on the first search.";
    return harmless([...lines, ...notes, closing].join("\n"));
  },
});
