/** The first release stored vectors without the hash of their text, by which alone they can be shared. */
import { pacer } from "../../runtime/pace.ts";
import { getFact, setFact } from "../../store/facts.ts";
import { setHashes, unhashedChunks } from "../../store/held-vectors.ts";
import { signed } from "../../store/quantize.ts";
import { VectorCache } from "../../store/vector-cache.ts";
import { cameWithRepository } from "./provenance.ts";
import { asPending } from "./queue.ts";
import { teamOf } from "./sharing.ts";
import type { Backlog } from "./types.ts";

/** Whether the model is still shown what that release showed it: for a local one, all of a chunk of code as plain words. */
function isShownAsThen({ embedder }: Backlog, type: string): boolean {
  return type !== "code" || !embedder.local || (embedder.plainWords && !embedder.builtIn);
}

/**
 * Hashes them, and puts them in the user's cache. Those of a text that the model is no longer shown serve on in their
 * own index, but must not pass for today's.
 */
export async function adoptReleasedVectors(backlog: Backlog, signal: AbortSignal | undefined): Promise<void> {
  const { store, embedder } = backlog;
  if (getFact(store, "hashed_model") === embedder.identity && !teamOf(backlog)) return;
  using cache = new VectorCache(embedder.identity, backlog.cacheMegabytes);
  const pause = pacer(signal);
  for (const page of unhashedChunks(store, embedder.identity)) {
    if (cameWithRepository(store)) break;
    const chunks = page
      .filter(({ type }) => isShownAsThen(backlog, type))
      .map((chunk) => ({ ...asPending(backlog, chunk, chunk), vector: signed(chunk.vector) }));
    cache.put(new Map(chunks.map(({ hash, vector }) => [hash, vector])));
    setHashes(store, embedder.identity, chunks);
    await pause();
  }
  setFact(store, "hashed_model", embedder.identity);
}
