/** A chat reply streamed as server-sent events or as lines of JSON, or sent whole by a server that cannot stream. */
import type * as z from "zod";
import type { LanguageModel } from "../types.ts";
import { type Endpoint, urlOf } from "./endpoint.ts";
import { parseJson, replyFault } from "./fault.ts";
import { parseReply, post } from "./http.ts";
import { type RetryPolicy, withRetries } from "./retry.ts";

/** A model on this machine may have to load, and then read the passages, before its first word. */
const TIMEOUT_MS = 240_000;
const RETRIES: RetryPolicy = { retries: 2, waitMs: 20_000 };

export function remoteChat(
  endpoint: Endpoint,
  path: string,
  optionsFor: (prompt: string) => object,
  piece: z.ZodType<{ text: string; last: boolean }>,
): LanguageModel {
  return {
    async *complete({ system, user }, { signal }) {
      const messages = [
        { role: "system", content: system },
        { role: "user", content: user.toWellFormed() },
      ];
      const body = JSON.stringify({ model: endpoint.model, messages, stream: true, ...optionsFor(system + user) });
      // Only the start is tried again: words that have been shown cannot be taken back.
      const { events, first } = await withRetries(endpoint, RETRIES, signal, async () => {
        const events = eventsIn(post(endpoint, urlOf(endpoint, path), body, { signal, timeoutMs: TIMEOUT_MS }));
        return { events, first: await events.next() };
      });
      try {
        for (let event = first; !event.done; event = await events.next()) {
          if (event.value === "[DONE]") return;
          const { text, last } = parseReply(endpoint, parseJson(event.value), piece);
          if (text) yield text;
          if (last) return;
        }
        throw replyFault(endpoint, "an answer that breaks off");
      } finally {
        await events.return(undefined);
      }
    },
  };
}

async function* eventsIn(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  // The lines of a reply that is one indented JSON document.
  const document: string[] = [];
  for await (const line of linesIn(pieces)) {
    if (line.startsWith("data:")) yield line.slice("data:".length).trim();
    else if (document.length === 0 && line.startsWith("{") && line.endsWith("}")) yield line;
    else if (!/^(:|event:|id:|retry:|$)/.test(line)) document.push(line);
  }
  if (document.length > 0) yield document.join("\n");
}

async function* linesIn(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let open = "";
  for await (const piece of pieces) {
    const [rest = "", ...lines] = piece.split("\n");
    open += rest;
    for (const line of lines) {
      yield open.trim();
      open = line;
    }
  }
  yield open.trim();
}
