import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import { mkdirSync, mkdtempSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { KEY, mockProvider } from "../models/mock-provider.ts";
import { SCRATCH } from "../support/binary.ts";
import { canDropPrivileges, UNPRIVILEGED, withMode } from "../support/machine.ts";
import { numbered, project } from "../support/project.ts";

const notes = (count, subject = "gardening") =>
  numbered(
    count,
    (i) => `${subject}/${i}.txt`,
    (i) => `Note number ${i} on ${subject}.\n`,
  );
const RETRY = { "retry.md": "# Retry\n\nUploads are retried with a growing delay.\n" };

/** One user's machine: projects that share a cache, and a provider that counts what it is paid for. */
function machine(more = {}) {
  const mock = mockProvider();
  const cache = mkdtempSync(join(SCRATCH, "cache-"));
  const env = {
    XDG_CACHE_HOME: cache,
    PROBE_CACHE_MAX_MB: "",
    PROBE_EMBEDDING_PROVIDER: "openai",
    PROBE_EMBEDDING_MODEL: "small",
    PROBE_EMBEDDING_BASE_URL: mock.url("openai"),
    OPENAI_API_KEY: KEY,
    ...more,
  };
  return {
    mock,
    file: join(cache, "probe/vectors-1.db"),
    checkout: (files) => project(files, { env }),
    /** The texts sent since the last call. */
    sent: () => mock.requests.splice(0).flatMap(({ texts }) => texts),
    [Symbol.dispose]: mock[Symbol.dispose],
  };
}

async function index(p, options = {}) {
  const { chunks_embedded, vectors_reused, pending_embeddings, warnings } = await p.json(["index"], options);
  expect([pending_embeddings, warnings]).toEqual([0, []]);
  return { embedded: chunks_embedded, reused: vectors_reused };
}

test("a second checkout embeds only what differs, and ranks as the first", async () => {
  using m = machine();
  const [first, second] = [m.checkout({ ...notes(30), ...RETRY }), m.checkout({ ...notes(30), ...RETRY })];
  expect(await index(first)).toEqual({ embedded: 31, reused: 0 });
  m.sent();
  expect(await index(second)).toEqual({ embedded: 0, reused: 31 });
  expect(m.sent()).toEqual([]);
  const hits = async (p) => (await p.json(["search", "uploads delay", "--mode", "vector"])).results;
  expect(await hits(second)).toEqual(await hits(first));
  expect(await index(m.checkout(notes(32)))).toEqual({ embedded: 2, reused: 30 });
  expect(await index(m.checkout(RETRY), { env: { PROBE_EMBEDDING_MODEL: "other" } })).toEqual({
    embedded: 1,
    reused: 0,
  });
});

test("the first search of a large second checkout has meaning, for the price of the query", async () => {
  using m = machine();
  const files = { ...notes(400), "retry.md": "Uploads wait for a growing delay.\n" };
  await index(m.checkout(files));
  m.sent();
  await using server = await m.checkout(files).mcp({ env: { PROBE_BACKGROUND: "1" } });
  for (const reply of [
    await m.checkout(files).json(["search", "uploads delay", "--mode", "vector"]),
    await server.json("probe_search", { query: "uploads delay", mode: "vector" }),
  ])
    expect([reply.results[0].file, reply.pending_embeddings, reply.warnings]).toEqual(["retry.md", 0, []]);
  expect(m.sent()).toEqual(["uploads delay", "uploads delay"]);
});

test("chunks that a local model is shown alike are embedded once, even with no cache", async () => {
  const p = project({ "a/sum.py": "total = add(one, two)\n", "b/sum.py": "total  =  add( one,two )\n" });
  expect(await index(p)).toEqual({ embedded: 2, reused: 0 });
  using db = new Database(p.path(".probe/probe.db"));
  expect(db.query("SELECT count(*), count(DISTINCT hash), count(DISTINCT vector) FROM vectors").values()).toEqual([
    [2, 1, 1],
  ]);
});

test("clear drops the project's vectors from the cache; --cache and uninstall --purge drop all", async () => {
  using m = machine();
  const [garden, kitchen] = [notes(3), notes(4, "cooking")];
  const p = m.checkout(garden);
  await index(p);
  await index(m.checkout(kitchen));
  await p.json(["clear"]);
  expect(await index(m.checkout({ ...garden, ...kitchen }))).toEqual({ embedded: 3, reused: 4 });
  for (const command of [
    ["clear", "--cache"],
    ["uninstall", "--purge", "--client", "cursor"],
  ]) {
    expect((await p.json(command)).cache_bytes_removed).toBeGreaterThan(0);
    expect(await index(m.checkout(kitchen))).toEqual({ embedded: 4, reused: 0 });
  }
});

test("the cache stays within its size, and keeps what was used last", async () => {
  using m = machine({ PROBE_CACHE_MAX_MB: "0.2" });
  const [unused, used] = [notes(50, "unused"), notes(50, "used")];
  await index(m.checkout({ ...used }));
  await index(m.checkout({ ...unused }));
  for (const subject of ["a", "b", "c", "d"]) {
    await index(m.checkout({ ...used, ...notes(90, subject) }));
    expect(statSync(m.file).size).toBeLessThanOrEqual(200_000);
  }
  expect(await index(m.checkout(used))).toEqual({ embedded: 0, reused: 50 });
  expect(await index(m.checkout(unused))).toEqual({ embedded: 50, reused: 0 });
});

test("a damaged cache is made anew, and a damaged vector is never used", async () => {
  using m = machine();
  mkdirSync(dirname(m.file));
  writeFileSync(m.file, "not a database, but long enough to be taken for one");
  expect(await index(m.checkout(notes(5)))).toEqual({ embedded: 5, reused: 0 });
  {
    using db = new Database(m.file);
    db.run("UPDATE vectors SET vector = randomblob(384) WHERE id = 2");
  }
  expect(await index(m.checkout(notes(5)))).toEqual({ embedded: 1, reused: 4 });
  writeFileSync(m.file, readFileSync(m.file).fill(0xff, 4096));
  expect(await index(m.checkout(notes(5)))).toEqual({ embedded: 5, reused: 0 });
  expect(await index(m.checkout(notes(5)))).toEqual({ embedded: 0, reused: 5 });
});

test("a locked cache is done without", async () => {
  using m = machine();
  await index(m.checkout(notes(5)));
  using db = new Database(m.file);
  db.run("BEGIN EXCLUSIVE");
  expect(await index(m.checkout(notes(5)))).toEqual({ embedded: 5, reused: 0 });
});

test.skipIf(!canDropPrivileges)("a read-only cache is still read", async () => {
  using m = machine();
  await index(m.checkout(notes(5)));
  using _file = withMode(m.file, 0o444);
  using _folder = withMode(dirname(m.file), 0o555);
  expect(await index(m.checkout(notes(7)), { via: UNPRIVILEGED })).toEqual({ embedded: 2, reused: 5 });
});

test("vectors from before a server changed its model's size do not come back from the cache", async () => {
  using m = machine();
  await index(m.checkout(RETRY));
  m.mock.intercept = ({ texts }) => Response.json({ data: texts.map((_, index) => ({ index, embedding: [1, 2] })) });
  const p = m.checkout(RETRY);
  const search = async () => (await p.json(["search", "uploads", "--mode", "vector"])).warnings.join();
  expect(await search()).toContain("changed its dimensions");
  expect(await search()).toBe("");
  expect(await index(m.checkout(RETRY))).toEqual({ embedded: 0, reused: 1 });
});

test("vectors that the first release stored go to the cache, unless the model is now shown other text", async () => {
  const env = { XDG_CACHE_HOME: mkdtempSync(join(SCRATCH, "cache-")), PROBE_CACHE_MAX_MB: "" };
  const upgraded = project({}, { env });
  await new Bun.Archive(readFileSync(join(import.meta.dir, "../fixtures/schema-1.tar.gz"))).extract(upgraded.root);
  expect(await index(upgraded)).toEqual({ embedded: 0, reused: 0 });
  const copy = (file) => project({ [file]: readFileSync(upgraded.path(file)) }, { env });
  expect((await index(copy("guide.md"))).embedded).toBe(0);
  expect((await index(copy("retry.py"))).reused).toBe(0);
});
