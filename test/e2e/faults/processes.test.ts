import { expect, test } from "bun:test";
import { copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { residentMegabytes } from "../../../src/runtime/memory.ts";
import { mockProvider } from "../../models/mock-provider.ts";
import { binary } from "../../support/binary.ts";
import { IS_LONG_RUN, randomText } from "../../support/churn.ts";
import { allEnded, childrenOf, eventually, processesNaming } from "../../support/machine.ts";
import { numbered, project } from "../../support/project.ts";
import { seeded } from "../../support/random.ts";

function sized(files, env = {}) {
  const random = seeded(1);
  return project(
    numbered(
      files,
      (i) => `${i % 20}/${i}.md`,
      () => randomText(random, ""),
    ),
    { env },
  );
}

/** Far more than the local model embeds while a test looks on. */
const large = sized(400);

const workersOf = (pid) => eventually(() => childrenOf(pid).length > 0 && childrenOf(pid));

async function expectLockFree() {
  expect(await large.json(["status"])).toMatchObject({ embedding_now: false });
}

const INDEX_REQUEST = `${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params: { name: "probe_index" } })}\n`;

test.each([
  ["SIGINT", 130],
  ["SIGKILL", 137],
])("after %s in mid-index no worker stays, and the work done is kept", async (signal, code) => {
  await large.indexed();
  const pending = async () => (await large.json(["status"])).pending_embeddings;
  const before = await pending();
  await using child = large.spawn(["index"]);
  const workers = await workersOf(child.pid);
  await eventually(async () => (await pending()) < before);
  child.kill(signal);
  expect([await child.exited, await child.stderr.text()]).toEqual([code, ""]);
  await allEnded(workers);
  await expectLockFree();
  expect(await pending()).toBeWithin(1, before);
});

test("a server whose stdin closes in mid-index exits with its workers", async () => {
  await using server = large.spawn(["mcp"], { stdin: "pipe" });
  server.stdin.write(INDEX_REQUEST);
  await server.stdin.flush();
  const workers = await workersOf(server.pid);
  await server.stdin.end();
  await allEnded([server.pid, ...workers]);
  expect(await server.exited).toBe(0);
  await expectLockFree();
});

test("a server whose parent dies exits, although its stdin stays open", async () => {
  await using parent = large.spawn(["mcp"], { via: ["sh", "-c", 'cat | "$@"; :', "sh"], stdin: "pipe" });
  parent.stdin.write(INDEX_REQUEST);
  await parent.stdin.flush();
  const server = await eventually(() => childrenOf(parent.pid).find((pid) => childrenOf(pid).length > 0));
  const family = [...childrenOf(parent.pid), ...childrenOf(server)];
  parent.kill("SIGKILL");
  await allEnded(family);
  await expectLockFree();
});

test("a long tool reports progress, lets other calls through, and stops when cancelled", async () => {
  await using server = await large.mcp();
  const [controller, reports] = [new AbortController(), []];
  const options = { signal: controller.signal, onprogress: (report) => reports.push(report) };
  const indexing = server.call("probe_index", {}, options).catch(() => "cancelled");
  await eventually(() => reports.some(({ message }) => message.startsWith("Embedding")));
  const workers = await workersOf(server.pid);
  expect(await server.find("camel")).not.toBeEmpty();
  controller.abort();
  expect(await indexing).toBe("cancelled");
  await allEnded(workers);
  expect((await server.json("probe_status")).embedding_now).toBe(false);
});

test("a search while the first index is held up answers, and says that it is partial", async () => {
  const p = sized(400);
  await using server = await p.mcp();
  const early = server.json("probe_search", { query: "camel", mode: "keyword" });
  const workers = await workersOf(server.pid);
  const signalAll = (signal) => Bun.spawnSync(["kill", signal, ...workers.map(String)]);
  signalAll("-STOP");
  const { warnings } = await early.finally(() => signalAll("-CONT"));
  expect(warnings.join()).toContain("partial");
  expect(warnings.join()).not.toContain("is empty");
  await eventually(async () => (await server.json("probe_status")).total_files === 400);
});

test("a first search answers at once, and one detached process embeds the rest and ends", async () => {
  using mock = mockProvider();
  const { promise: released, resolve: release } = Promise.withResolvers();
  mock.intercept = () => released;
  const p = sized(100, {
    PROBE_BACKGROUND: "1",
    PROBE_EMBEDDING_PROVIDER: "ollama",
    PROBE_EMBEDDING_BASE_URL: mock.url("ollama"),
  });
  try {
    const { results, pending_embeddings } = await p.json(["search", "camel"]);
    expect([results.length > 0, pending_embeddings > 0]).toEqual([true, true]);
    await eventually(() => mock.requests.length);
    await p.json(["search", "camel"]);
    expect(processesNaming(p.root)).toHaveLength(1);
  } finally {
    release();
    await allEnded(processesNaming(p.root));
  }
  expect((await p.json(["status"])).pending_embeddings).toBe(0);
});

test.skipIf(process.platform !== "linux")(
  "a server indexes on after an upgrade deletes its binary (needs /proc)",
  async () => {
    const p = sized(100);
    const copy = join(p.home, "probe");
    copyFileSync(binary(), copy);
    await using server = await p.mcp({ via: ["sh", "-c", 'exec "$0" mcp', copy] });
    rmSync(copy);
    expect(await server.json("probe_index", { embed: false })).toMatchObject({ files_indexed: 100 });
  },
);

test("ten times the files take less than twice the memory", async () => {
  const peak = async (files) => {
    const child = sized(files).spawn(["index", "--no-embed"]);
    // The system's own peak would count this test's memory, which the child shares until it starts.
    let megabytes = 0;
    for (; child.exitCode === null && !child.signalCode; await Bun.sleep(10))
      megabytes = Math.max(megabytes, (await residentMegabytes(child.pid)) ?? 0);
    expect(child.exitCode).toBe(0);
    return Math.round(megabytes);
  };
  const files = IS_LONG_RUN ? 2000 : 400;
  const [few, many] = [await peak(files), await peak(files * 10)];
  if (IS_LONG_RUN) console.log({ files, peak: few, peakAtTenTimes: many });
  expect(few).toBeGreaterThan(0);
  expect(many).toBeLessThan(few * 2);
});
