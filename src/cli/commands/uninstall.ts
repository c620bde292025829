import * as z from "zod";
import { codexArguments, codexOptions } from "../../setup/clients/codex-flags.ts";
import { uninstall } from "../../setup/uninstall.ts";
import { defineCommand } from "../command.ts";
import { CODEX_FLAGS, clientArgument } from "../flags/clients.ts";
import { notify } from "../terminal/notices.ts";
import { terminalAsker } from "../terminal/prompts.ts";
import { harmless } from "../terminal/style.ts";

export const command = defineCommand({
  input: z.object({
    client: clientArgument,
    purge: z.boolean().default(false).describe("Also delete the project's .probe/ folder"),
    force: z.boolean().default(false).describe("Purge ingested text without asking"),
    ...codexArguments,
  }),
  flags: CODEX_FLAGS,
  run: ({ options: { root } }, input) =>
    uninstall(
      { clients: input.client, purgeRoot: input.purge ? root : null, force: input.force, codex: codexOptions(input) },
      terminalAsker(),
    ),
  render({ removed, failed, purged }, { purge }) {
    for (const { error } of failed) notify("error", error);
    const lines = removed.map(({ title }) => `Removed probe from ${title}.`);
    if (removed.length + failed.length === 0) lines.push("probe was not registered.");
    if (purge) lines.push(purged ? `Deleted ${purged}` : "No .probe/ folder was deleted.");
    return harmless(lines.join("\n"));
  },
  failed: ({ failed }) => failed.length > 0,
});
