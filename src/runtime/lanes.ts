import { anySignal } from "./pace.ts";

/** Runs `count` copies of `lane` side by side. The first failure stops the others, and is thrown once all have ended. */
export async function inLanes(
  count: number,
  signal: AbortSignal | undefined,
  lane: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const failure = new AbortController();
  const stopped = anySignal(signal, failure.signal);
  await Promise.all(Array.from({ length: count }, () => lane(stopped).catch((error) => failure.abort(error))));
  stopped.throwIfAborted();
}
