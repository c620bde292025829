import type { Task } from "../runtime/task.ts";

/** Loads on first use and shares the result. A failure is not kept, so a long-running server recovers. */
export function lazy<T>(load: (task: Task) => Promise<T>): (task: Task) => Promise<T> {
  let current: { value: Promise<T>; signal: AbortSignal | undefined } | undefined;
  return async function get(task) {
    task.signal?.throwIfAborted();
    current ??= { value: load(task), signal: task.signal };
    const attempt = current;
    try {
      return await untilAborted(attempt.value, task.signal);
    } catch (error) {
      const onlyThisCallerGaveUp = task.signal?.aborted && !attempt.signal?.aborted;
      if (current === attempt && !onlyThisCallerGaveUp) current = undefined;
      // Whoever began the load gave up, which is no reason for this caller to fail.
      if (attempt.signal?.aborted && !task.signal?.aborted) return get(task);
      throw error;
    }
  };
}

async function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  const { promise: aborted, reject } = Promise.withResolvers<never>();
  const abort = () => reject(signal?.reason);
  signal?.addEventListener("abort", abort);
  try {
    return await Promise.race([work, aborted]);
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}
