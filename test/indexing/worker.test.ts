import { expect, test } from "bun:test";
import { OverCap, Worker, WorkerDied } from "../../src/indexing/worker.ts";
import { allEnded, childrenOf } from "../support/machine.ts";

const LONG_JOB = { path: "a.py", bytes: Buffer.from("def f(a):\n    return [a, (a, {a: a})]\n".repeat(300_000)) };
const SHORT_JOB = { path: "a.txt", bytes: Buffer.from("text") };

test.each([
  ["0.1 seconds", { seconds: 0.1, megabytes: 10_000 }],
  ["1 MB of memory", { seconds: 100, megabytes: 1 }],
])("a job is stopped past %s, and the next one runs", async (cap, caps) => {
  using worker = new Worker({});
  const error = await worker.run("extract", LONG_JOB, caps).catch((error) => error);
  expect(error).toBeInstanceOf(OverCap);
  expect(error.message).toContain(cap);
  expect((await worker.run("extract", SHORT_JOB)).text).toBe("text");
});

test("a worker that is killed or aborted fails its job and is gone", async () => {
  const controller = new AbortController();
  using worker = new Worker({ signal: controller.signal });
  for (const [stop, kind] of [
    [(pid) => process.kill(pid, "SIGKILL"), WorkerDied],
    [() => controller.abort(), DOMException],
  ]) {
    const others = childrenOf(process.pid);
    const job = worker.run("extract", LONG_JOB).catch((error) => error);
    const started = childrenOf(process.pid).filter((pid) => !others.includes(pid));
    expect(started).toHaveLength(1);
    stop(started[0]);
    expect(await job).toBeInstanceOf(kind);
    await allEnded(started);
  }
});
