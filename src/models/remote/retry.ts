import { setTimeout as sleep } from "node:timers/promises";
import type { Endpoint } from "./endpoint.ts";
import { Fault } from "./fault.ts";

export interface RetryPolicy {
  /** How often a fault that may pass is tried again. */
  retries: number;
  /** The longest that one request waits in all, between its tries. */
  waitMs: number;
  /** Whether that time starts again whenever another request is served. */
  isPatient?: boolean;
}

/** Someone is waiting, and an answer without this provider is better than a late one. */
export const INTERACTIVE: RetryPolicy = { retries: 1, waitMs: 1500 };
/** Rate limits are counted by the minute, so this outlasts two of them. */
export const BULK: RetryPolicy = { retries: 3, waitMs: 150_000, isPatient: true };

const FIRST_DELAY_MS = 250;
const LONGEST_DELAY_MS = 30_000;

/** Doubles with each try. The jitter keeps requests that failed together from returning together. */
function backOff(tries: number): number {
  return Math.min(FIRST_DELAY_MS * 2 ** tries, LONGEST_DELAY_MS) * (0.5 + Math.random() / 2);
}

export async function withRetries<T>(
  endpoint: Endpoint,
  policy: RetryPolicy,
  signal: AbortSignal | undefined,
  request: () => Promise<T>,
): Promise<T> {
  let waitLeft = policy.waitMs;
  let retriesLeft = policy.retries;
  const wait = async (ms: number) => {
    waitLeft -= ms;
    await sleep(ms, undefined, { signal }).catch(() => signal?.throwIfAborted());
  };
  for (let tries = 0, served = endpoint.served; ; tries++) {
    for (let pause = endpoint.pausedUntil - Date.now(); pause > 0; pause = endpoint.pausedUntil - Date.now()) {
      if (pause > waitLeft) throw stillLimited(endpoint, pause);
      await wait(pause + Math.random() * FIRST_DELAY_MS);
    }
    signal?.throwIfAborted();
    try {
      const reply = await request();
      endpoint.served++;
      return reply;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      // While other requests get through, a low rate limit makes a run slow, not hopeless.
      if (policy.isPatient && error.kind === "rate-limit" && endpoint.served > served)
        [waitLeft, served] = [policy.waitMs, endpoint.served];
      const delay = Math.max(error.retryAfterMs ?? 0, backOff(tries));
      if (error.kind === "rate-limit" || (error.kind === "passing" && error.retryAfterMs)) {
        endpoint.pausedUntil = Math.max(endpoint.pausedUntil, Date.now() + delay);
      }
      const mayPass = error.kind === "rate-limit" || (error.kind === "passing" && retriesLeft-- > 0);
      if (!mayPass || delay > waitLeft) throw error;
      await wait(delay);
    }
  }
}

function stillLimited(endpoint: Endpoint, ms: number): Fault {
  const reason = `${endpoint.label} has asked for no requests for ${Math.ceil(ms / 1000)} s more`;
  return new Fault("rate-limit", reason, "try again then, or raise the account's rate limit");
}
