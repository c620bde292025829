/** One request to a provider. Every failure leaves here as a `Fault`, or as the caller's own abort. */

import type * as z from "zod";
import { anySignal } from "../../runtime/pace.ts";
import { type Endpoint, urlOf } from "./endpoint.ts";
import { errorIn, Fault, networkFault, parseJson, replyFault, statusFault, timeoutFault } from "./fault.ts";

export interface Call {
  signal: AbortSignal | undefined;
  /** How long the server may stay silent. */
  timeoutMs: number;
}

/** The reply's text, in pieces as it arrives. */
export async function* post(endpoint: Endpoint, url: URL, body: string, call: Call): AsyncGenerator<string> {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), call.timeoutMs);
  try {
    const signal = anySignal(call.signal, stop.signal);
    // Following a redirect would send the text, and perhaps the key, to an address that the user never named.
    const response = await fetch(url, { method: "POST", headers: endpoint.headers, body, signal, redirect: "manual" });
    endpoint.hasAnswered = true;
    if (!response.ok) throw statusFault(endpoint, response, await response.text());
    const decoder = new TextDecoder();
    for await (const bytes of response.body ?? []) {
      timer.refresh();
      yield decoder.decode(bytes, { stream: true });
    }
  } catch (error) {
    call.signal?.throwIfAborted();
    if (error instanceof Fault) throw error;
    throw stop.signal.aborted ? timeoutFault(endpoint, call.timeoutMs) : networkFault(endpoint, error);
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}

export async function postForText(endpoint: Endpoint, url: URL, body: string, call: Call): Promise<string> {
  return (await Array.fromAsync(post(endpoint, url, body, call))).join("");
}

export async function postJson<T>(
  endpoint: Endpoint,
  path: string,
  body: object,
  schema: z.ZodType<T>,
  call: Call,
): Promise<T> {
  const text = await postForText(endpoint, urlOf(endpoint, path), JSON.stringify(body), call);
  return parseReply(endpoint, parseJson(text), schema);
}

export function parseReply<T>(endpoint: Endpoint, json: unknown, schema: z.ZodType<T>): T {
  const reply = schema.safeParse(json);
  if (reply.success) return reply.data;
  const said = errorIn(json);
  if (said) throw replyFault(endpoint, `an error (${endpoint.quote(said)})`);
  const field = reply.error.issues[0]?.path.join(".");
  throw replyFault(endpoint, field ? `a reply without a valid "${field}"` : "a reply that is not this API's JSON");
}
