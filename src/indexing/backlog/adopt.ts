/** The first release stored vectors without the hash of their text, by which alone they can be shared. */
import { pacer } from "../../runtime/pace.ts";
import { getFact, setFact } from "../../store/facts.ts";
import { setHashes, unhashedChunks } from "../../store/held-vectors.ts";
import { signed } from "../../store/quantize.ts";
import { VectorCache } from "../../store/vector-cache.ts";
import { asPending } from "./queue.ts";
import type { Backlog } from "./types.ts";

/**
 * Hashes them, and puts them in the user's cache. A local model is now shown other text of code than it was then:
 * those vectors serve on in their own index, but must not pass for today's.
 */
export async function adoptReleasedVectors(backlog: Backlog, signal: AbortSignal | undefined): Promise<void> {
  const { store, embedder } = backlog;
  if (getFact(store, "hashed_model") === embedder.identity) return;
  using cache = new VectorCache(embedder.identity, backlog.cacheMegabytes);
  const pause = pacer(signal);
  for (const page of unhashedChunks(store, embedder.identity)) {
    const chunks = page
      .filter(({ type }) => !embedder.local || type !== "code")
      .map((chunk) => ({ ...asPending(backlog, chunk, chunk), vector: signed(chunk.vector) }));
    cache.put(new Map(chunks.map(({ hash, vector }) => [hash, vector])));
    setHashes(store, embedder.identity, chunks);
    await pause();
  }
  setFact(store, "hashed_model", embedder.identity);
}
