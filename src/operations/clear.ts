import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { INDEX_FILE } from "../project/index-folder.ts";
import { totals } from "../store/facts.ts";
import { heldVectors, modelsOf } from "../store/held-vectors.ts";
import { isDamage, Store } from "../store/store.ts";
import { clearStore } from "../store/upkeep.ts";
import { emptyVectorCache, VectorCache } from "../store/vector-cache.ts";
import { defineOperation } from "./operation.ts";
import { fields } from "./text/lines.ts";

/** Whoever clears an index means to start afresh, so its vectors must not come straight back from the cache. */
function clearWithCached(store: Store): void {
  for (const identity of modelsOf(store)) {
    using cache = new VectorCache(identity, Number.POSITIVE_INFINITY);
    for (const vectors of heldVectors(store, identity)) cache.remove([...vectors.keys()]);
  }
  clearStore(store);
}

function clearOther(path: string): void {
  const store = new Store(path);
  try {
    clearWithCached(store);
  } catch (error) {
    if (!isDamage(error)) throw error;
    store.discard();
  } finally {
    store.close();
  }
}

export const clear = defineOperation({
  input: z.object({
    cache: z.boolean().default(false).describe("Also empty the vector cache that all your projects share"),
  }),
  run: (workspace, input) =>
    workspace.project().use(({ store, folder, updater, warnings }) => {
      const { files, chunks } = totals(store);
      updater.stopEmbedding();
      const cached = input.cache ? emptyVectorCache(warnings) : 0;
      clearWithCached(store);
      for (const name of readdirSync(folder).filter((name) => name.endsWith(".db") && name !== INDEX_FILE))
        clearOther(join(folder, name));
      return { files_removed: files, chunks_removed: chunks, cache_bytes_removed: cached, warnings };
    }),
  tool: {
    description: "Drop the index. Settings and ingested text stay.",
    annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: true },
    text: fields,
    omit: ["cache"],
  },
});
