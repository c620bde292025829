import type { Reranker } from "../types.ts";
import { sigmoid } from "../vector.ts";
import { batchEnd, type Limits, sendable } from "./batches.ts";
import type { Endpoint } from "./endpoint.ts";
import { replyFault } from "./fault.ts";
import type { Call } from "./http.ts";
import { INTERACTIVE, withRetries } from "./retry.ts";

/** Cohere and Voyage take 1,000 documents. The bytes keep a request within any of their token limits. */
const LIMITS: Limits = { texts: 1000, bytes: 300_000 };
const TIMEOUT_MS = 30_000;

/** `request` gives a score for each document, in their order. */
export function remoteReranker(
  endpoint: Endpoint,
  request: (query: string, documents: string[], call: Call) => Promise<number[]>,
): Reranker {
  return {
    async rerank(query, texts, { signal }) {
      const scores: number[] = [];
      while (scores.length < texts.length) {
        const batch = texts.slice(scores.length, batchEnd(texts, scores.length, LIMITS)).map(sendable);
        const send = () => request(sendable(query), batch, { signal, timeoutMs: TIMEOUT_MS });
        const reply = await withRetries(endpoint, INTERACTIVE, signal, send);
        if (reply.length !== batch.length)
          throw replyFault(endpoint, `${reply.length} scores for ${batch.length} texts`);
        scores.push(...reply);
      }
      // Servers of one's own may send the model's raw scores.
      return scores.every((score) => score >= 0 && score <= 1) ? scores : scores.map(sigmoid);
    },
  };
}
