import * as z from "zod";
import { clientArgument } from "../setup/clients/argument.ts";
import { CODEX_FLAGS, codexArguments, codexOptions } from "../setup/clients/codex-flags.ts";
import { uninstall as uninstallClients } from "../setup/uninstall.ts";
import { emptyVectorCache } from "../store/vector-cache.ts";
import { defineOperation } from "./operation.ts";

export const uninstall = defineOperation({
  input: z.object({
    client: clientArgument,
    purge: z.boolean().default(false).describe("Also delete the project's .probe/ folder and your vector cache"),
    force: z.boolean().default(false).describe("Purge ingested text without asking"),
    ...codexArguments,
  }),
  async run(workspace, input) {
    const report = await uninstallClients(
      {
        clients: input.client,
        purgeRoot: input.purge ? workspace.options.root : null,
        force: input.force,
        codex: codexOptions(input),
      },
      await workspace.options.asker?.(),
    );
    const warnings: string[] = [];
    return { ...report, cache_bytes_removed: input.purge ? emptyVectorCache(warnings) : 0, warnings };
  },
  command: { flags: CODEX_FLAGS, failed: ({ failed }) => failed.length > 0 },
});
