import * as z from "zod";
import { clientArgument } from "../setup/clients/argument.ts";
import { CODEX_FLAGS, codexArguments, codexOptions } from "../setup/clients/codex-flags.ts";
import { uninstall as uninstallClients } from "../setup/uninstall.ts";
import { defineOperation } from "./operation.ts";

export const uninstall = defineOperation({
  input: z.object({
    client: clientArgument,
    purge: z.boolean().default(false).describe("Also delete the project's .probe/ folder"),
    force: z.boolean().default(false).describe("Purge ingested text without asking"),
    ...codexArguments,
  }),
  run: async (workspace, input) =>
    uninstallClients(
      {
        clients: input.client,
        purgeRoot: input.purge ? workspace.options.root : null,
        force: input.force,
        codex: codexOptions(input),
      },
      await workspace.options.asker?.(),
    ),
  command: { flags: CODEX_FLAGS, failed: ({ failed }) => failed.length > 0 },
});
