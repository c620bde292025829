import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { INDEX_FILE } from "../project/index-folder.ts";
import { totals } from "../store/facts.ts";
import { isDamage, Store } from "../store/store.ts";
import { clearStore } from "../store/upkeep.ts";
import { defineOperation } from "./operation.ts";

function clearOther(path: string): void {
  const store = new Store(path);
  try {
    clearStore(store);
  } catch (error) {
    if (!isDamage(error)) throw error;
    store.discard();
  } finally {
    store.close();
  }
}

export const clear = defineOperation({
  input: z.object({}),
  run: (workspace) =>
    workspace.project().use(({ store, folder, updater, warnings }) => {
      const { files, chunks } = totals(store);
      updater.stopEmbedding();
      clearStore(store);
      for (const name of readdirSync(folder).filter((name) => name.endsWith(".db") && name !== INDEX_FILE))
        clearOther(join(folder, name));
      return { files_removed: files, chunks_removed: chunks, warnings };
    }),
  tool: {
    description: "Drop the index. Settings and ingested text stay.",
    annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: true },
  },
});
