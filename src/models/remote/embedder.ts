/** What all embedding APIs share: batches within their limits, a few at a time, with every reply checked. */
import { anySignal } from "../../runtime/pace.ts";
import type { Embedding, TextEmbedder, TextKind } from "../types.ts";
import { unitVector } from "../vector.ts";
import { batchEnd, type Limits, sendable } from "./batches.ts";
import type { Endpoint } from "./endpoint.ts";
import { Fault, replyFault } from "./fault.ts";
import type { Call } from "./http.ts";
import { embedOrIsolate, type Sender } from "./isolate.ts";
import { withRetries } from "./retry.ts";

export interface EmbeddingApi {
  endpoint: Endpoint;
  limits: Limits;
  /** Requests in flight at once. */
  concurrency: number;
  timeoutMs: number;
  /** The length that every vector must have. Without it, the first reply decides. */
  dimensions: number | undefined;
  request(texts: string[], kind: TextKind, call: Call): Promise<number[][]>;
}

export const HOSTED = { concurrency: 4, timeoutMs: 60_000 };

/** A batch size that had to shrink doubles again after this many good replies, in case the cause has passed. */
const REPLIES_TO_REGROW = 100;

export function remoteEmbedder(api: EmbeddingApi): TextEmbedder {
  const limits = { ...api.limits };
  let dimensions = api.dimensions;
  let replies = 0;

  function check(vectors: number[][], count: number): Embedding[] {
    if (vectors.length !== count) throw replyFault(api.endpoint, `${vectors.length} vectors for ${count} texts`);
    const embeddings = vectors.map(unitVector);
    const lengths = embeddings.flatMap((vector) => ("refused" in vector ? [] : [vector.length]));
    if (lengths.length === 0) throw replyFault(api.endpoint, "a vector that is empty, all zeros or not all numbers");
    const expected = dimensions ?? lengths[0];
    const other = lengths.find((length) => length !== expected);
    if (other !== undefined) {
      const cure = `set providers.embedding.dimensions to ${other} if that is the model's size`;
      throw new Fault("request", `${api.endpoint.label} sent ${other} dimensions instead of ${expected}`, cure);
    }
    dimensions = expected;
    if (++replies % REPLIES_TO_REGROW === 0) limits.texts = Math.min(limits.texts * 2, api.limits.texts);
    return embeddings;
  }

  return {
    async embed(texts, kind, task) {
      const failed = new AbortController();
      /** Ends waits and further requests. */
      const signal = anySignal(task.signal, task.deadline, failed.signal);
      const call = { signal: task.received ? task.deadline : signal, timeoutMs: api.timeoutMs };
      const sender: Sender = {
        kind,
        limits,
        async send(batch, policy) {
          const request = () => api.request(batch.map(sendable), kind, call);
          const embeddings = check(await withRetries(api.endpoint, policy, signal, request), batch.length);
          task.received?.(batch, embeddings);
          return embeddings;
        },
      };
      const results: Embedding[] = Array(texts.length);
      let next = 0;
      const sendNext = async () => {
        const start = next;
        next = batchEnd(texts, start, limits);
        const batch = texts.slice(start, next);
        const embeddings = await embedOrIsolate(sender, batch);
        // Only now is it known what became of a text that was refused, or embedded in parts.
        task.received?.(batch, embeddings);
        results.splice(start, batch.length, ...embeddings);
      };
      const work = async () => {
        try {
          while (next < texts.length) await sendNext();
        } catch (error) {
          failed.abort(error);
        }
      };
      // The first request goes alone: a wrong key or too large a batch is then found out once.
      if (replies === 0) await sendNext();
      await Promise.all(Array.from({ length: api.concurrency }, work));
      failed.signal.throwIfAborted();
      return results;
    },
  };
}
