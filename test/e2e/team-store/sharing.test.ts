import { Database } from "bun:sqlite";
import { expect } from "bun:test";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { SCRATCH } from "../../support/binary.ts";
import { eventually } from "../../support/machine.ts";
import { numbered } from "../../support/project.ts";
import { index, notes, READER, serverTest, useTeams } from "../../support/team.ts";

const team = useTeams();
const BUILT_IN = { PROBE_EMBEDDING_PROVIDER: "local", PROBE_EMBEDDING_MODEL: "", PROBE_EMBEDDING_BASE_URL: "" };
const NO_STORE = { PROBE_STORE_URL: "" };
const ON_SERVER = { PROBE_STORE_SEARCH: "server" };

const FILES = {
  "docs/pets.md": "# Pets\n\nGive the kitten milk twice a day.\n",
  "docs/tax.md": "# Tax\n\nFile the return by April.\n",
  "src/retry.py": 'def delay(attempt):\n    """Waits longer after each failure."""\n    return 2**attempt\n',
};

function vectorsIn(p) {
  using db = new Database(p.path(".probe/probe.db"));
  return db.query("SELECT count(*) AS count FROM vectors").get().count;
}

serverTest("what CI embeds, a read-only member finds at the first search, pulled or on the server", async () => {
  using t = await team();
  const ci = t.member(FILES, BUILT_IN);
  expect(await index(ci)).toEqual({ embedded: 3, reused: 0 });
  const search = (p) => p.json(["search", "what should young cats drink", "--min-score", "0"]);
  const { results } = await search(ci);
  expect(results[0].file).toBe("docs/pets.md");
  const laptop = { ...BUILT_IN, PROBE_STORE_URL: t.url(READER) };
  for (const [env, held] of [
    [laptop, 3],
    [{ ...laptop, ...ON_SERVER }, 0],
  ]) {
    const p = t.member(FILES, env);
    expect(await search(p)).toMatchObject({ results, pending_embeddings: 0, warnings: [] });
    expect(vectorsIn(p)).toBe(held);
  }
  expect(await index(t.member(FILES, laptop))).toEqual({ embedded: 0, reused: 3 });
  const stored = JSON.stringify(await t.sql("SELECT *, encode(hash, 'escape') FROM probe_vectors"));
  expect(stored).not.toMatch(/pets|kitten|retry/i);
});

serverTest("a large checkout's first search pays for the query alone", async () => {
  using t = await team();
  await index(t.member(notes(400)));
  t.sent();
  await using server = await t.member(notes(400)).mcp();
  expect(await server.json("probe_search", { query: "gardening" })).toMatchObject({ pending_embeddings: 0 });
  expect(t.sent()).toEqual(["gardening"]);
});

serverTest("the store and the cache keep a vector under the SHA-256 of the text that the model was sent", async () => {
  using t = await team();
  const cache = mkdtempSync(join(SCRATCH, "cache-"));
  await index(
    t.member({ ...FILES, "café.txt": "  缓存\r\n数据  " }, { XDG_CACHE_HOME: cache, PROBE_CACHE_MAX_MB: "" }),
  );
  const hashes = t.sent().map((text) => createHash("sha256").update(text).digest("hex"));
  const expected = hashes.sort().map((hash) => ({ hash }));
  using db = new Database(join(cache, "probe/vectors-1.db"));
  expect(expected).toHaveLength(4);
  expect(db.query("SELECT lower(hex(hash)) AS hash FROM vectors ORDER BY 1").all()).toEqual(expected);
  expect(await t.sql("SELECT encode(hash, 'hex') AS hash FROM probe_vectors ORDER BY 1")).toEqual(expected);
});

serverTest("namespaces and models are kept apart, whatever characters they hold", async () => {
  using t = await team();
  const odd = { PROBE_STORE_NAMESPACE: `o'reilly"; DROP TABLE probe_vectors; -- \\é`, PROBE_EMBEDDING_MODEL: "a'b" };
  for (const env of [{}, { PROBE_STORE_NAMESPACE: "blog" }, { PROBE_EMBEDDING_MODEL: "other" }, odd])
    expect(await index(t.member(notes(2), env))).toEqual({ embedded: 2, reused: 0 });
  expect(await index(t.member(notes(2), odd))).toEqual({ embedded: 0, reused: 2 });
});

serverTest("two indexers at once share the work", async () => {
  using t = await team();
  const { promise: bothAsked, resolve } = Promise.withResolvers();
  // Each sends its first request alone.
  t.mock.intercept = () => (t.mock.requests.length < 2 ? bothAsked : resolve());
  const done = await Promise.all([index(t.member(notes(600))), index(t.member(notes(600)))]);
  expect(t.sent()).toHaveLength(600);
  for (const { embedded, reused, warnings } of done)
    expect([embedded > 0, embedded + reused, warnings]).toEqual([true, 600, undefined]);
  expect([await t.rows(), await t.rows("probe_claims")]).toEqual([600, 0]);
});

serverTest("what a killed indexer had claimed is taken over", async () => {
  using t = await team();
  t.mock.intercept = () => new Promise(() => {});
  await using killed = t.member(notes(5)).spawn(["index"]);
  await eventually(() => t.mock.requests.length);
  killed.kill("SIGKILL");
  t.mock.intercept = undefined;
  await t.sql("UPDATE probe_claims SET renewed_at = now() - interval '14 seconds'");
  expect(await index(t.member(notes(5)))).toEqual({ embedded: 5, reused: 0 });
});

serverTest("vectors that a machine had before, in its index or its cache, are published", async () => {
  using t = await team();
  const cached = { XDG_CACHE_HOME: mkdtempSync(join(SCRATCH, "cache-")), PROBE_CACHE_MAX_MB: "" };
  const p = t.member(notes(3));
  await index(p, NO_STORE);
  await index(t.member(notes(4, "cooking"), cached), NO_STORE);
  expect(await index(p)).toEqual({ embedded: 0, reused: 0 });
  expect(await index(t.member(notes(4, "cooking"), cached))).toEqual({ embedded: 0, reused: 4 });
  expect(await t.rows()).toBe(7);
});

serverTest("an index that came with the repository is not published", async () => {
  using t = await team();
  const p = t.member(notes(3));
  await index(p, NO_STORE);
  p.git("init", "-q");
  p.git("add", "-f", ".probe/probe.db");
  expect([(await index(p)).warnings, await t.rows()]).toEqual([[expect.stringContaining("git tracks it")], 0]);
});

serverTest("an index of the first release serves the whole team", async () => {
  using t = await team();
  const p = t.member({}, BUILT_IN);
  await new Bun.Archive(readFileSync(join(import.meta.dir, "../../fixtures/schema-1.tar.gz"))).extract(p.root);
  await index(p);
  const files = Object.fromEntries(["retry.py", "guide.md"].map((file) => [file, readFileSync(p.path(file))]));
  const [pulled, alone] = [t.member(files, BUILT_IN), t.member(files, { ...BUILT_IN, ...NO_STORE })];
  expect((await index(pulled)).embedded).toBe(0);
  const hits = async (p) => (await p.json(["search", "wait before sending", "--mode", "vector"])).results;
  expect(await hits(pulled)).toEqual(await hits(alone));
});

serverTest("server search finds this checkout's chunks only, its unpublished edits too", async () => {
  using t = await team();
  await index(t.member({ ...notes(20), "branch.txt": "Zebra crossing.", "both.txt": "A zebra grazes on grass." }));
  const p = t.member(
    { ...notes(20), "both.txt": "A zebra grazes on grass.", "mine.txt": "My zebra." },
    { ...ON_SERVER, PROBE_STORE_URL: t.url(READER) },
  );
  const files = async (...flags) =>
    (await p.json(["search", "zebra crossing", "--mode", "vector", "-k", "2", ...flags])).results.map(
      (hit) => hit.file,
    );
  expect(await files()).toEqual(["mine.txt", "both.txt"]);
  expect(await files("--path", "gardening/7.txt", "--min-score", "0")).toEqual(["gardening/7.txt"]);
  expect([vectorsIn(p), await t.rows()]).toEqual([1, 22]);
});

serverTest("server search scores as local search does a chunk that is found by its words alone", async () => {
  using t = await team();
  const filler = Array.from({ length: 40 }, (_, i) => `w${i}`).join(" ");
  const files = {
    ...numbered(
      60,
      (i) => `near/${i}.py`,
      (i) => `def graze_${i}():\n    return "the zebra grazes on grass"\n`,
    ),
    "a.py": 'def graze():\n    return "the zebra grazes on grass", okapi\n',
    "far.py": `def okapi():\n    return "${filler}"\n`,
  };
  const [local, onServer] = [t.member(files), t.member(files, ON_SERVER)];
  for (const p of [local, onServer]) await index(p);
  const report =
    "The zebra grazes on grass\n\nSteps to reproduce:\n\n```\nokapi()\n```\n\nExpected w1 w2 w3 w4, and got w5 w6.";
  for (const query of [["--like", "a.py:1"], [report]]) {
    const far = async (p) =>
      (await p.json(["search", ...query, "-k", "3", "--explain"])).results.find(({ file }) => file === "far.py");
    // The server keeps vectors at another precision.
    const { meaning } = (await far(local)).explain;
    expect(Math.abs(meaning)).toBeGreaterThan(0.01);
    expect((await far(onServer)).explain.meaning).toBeCloseTo(meaning, 2);
  }
});

serverTest("a machine hands its vectors over for server search, and gets them back", async () => {
  using t = await team();
  const p = t.member(notes(5));
  await index(p, NO_STORE);
  p.write(notes(2, "cooking"));
  expect([await index(p, ON_SERVER), vectorsIn(p)]).toEqual([{ embedded: 2, reused: 0 }, 0]);
  expect([await index(p), vectorsIn(p)]).toEqual([{ embedded: 0, reused: 7 }, 7]);
  await index(p, ON_SERVER);
  expect(await index(p, NO_STORE)).toMatchObject({ embedded: 7, warnings: [expect.stringContaining("no longer set")] });
});

serverTest("prune drops what nobody has used, and a checkout that relied on it recovers", async () => {
  using t = await team();
  const [ci, old] = [t.member({ ...notes(3), "old.txt": "Zebra." }), t.member({ "old.txt": "Zebra." }, ON_SERVER)];
  for (const p of [ci, old, t.member(notes(2), { PROBE_STORE_NAMESPACE: "blog" })]) await index(p);
  await t.sql("UPDATE probe_uses SET used_at = now() - interval '100 days'");
  rmSync(ci.path("old.txt"));
  await index(ci);
  const prune = async (...flags) => (await ci.json(["store", "prune", "--older-than", ...flags])).rows_removed;
  expect([await prune("15w"), await prune("90d"), await prune("90d", "--all-namespaces")]).toEqual([0, 1, 2]);
  expect([await t.rows(), await t.rows("probe_uses")]).toEqual([3, 3]);

  const search = () => old.json(["search", "zebra"]);
  expect(await search()).toMatchObject({ results: [{ file: "old.txt" }], pending_embeddings: 1 });
  expect(await search()).toMatchObject({ pending_embeddings: 0, warnings: [] });

  const run = async (args, env = {}) => (await ci.run(["store", "prune", ...args], { env })).code;
  expect([await run([]), await run(["--older-than", "90"])]).toEqual([2, 2]);
  expect(await run(["--older-than", "1d"], { PROBE_STORE_URL: t.url(READER) })).toBe(1);
});

serverTest(
  "the printed script, with its grants and partitioned by namespace, serves a role that owns nothing",
  async () => {
    using t = await team();
    const writer = { user: "ci", password: "pw-ci-55d0" };
    await t.sql(`CREATE ROLE ci LOGIN PASSWORD '${writer.password}'; CREATE ROLE laptops`);
    const p = t.member(notes(3), { ...ON_SERVER, PROBE_STORE_URL: t.url(writer) });
    const { stdout } = await p.run(["store", "schema"]);
    await t.sql(
      stdout
        .replace(/(PRIMARY KEY \(namespace.*\n\))/g, "$1 PARTITION BY HASH (namespace)")
        .replace(/-- GRANT/g, "GRANT"),
    );
    for (const table of ["probe_vectors", "probe_uses", "probe_claims"]) {
      for (const part of [0, 1])
        await t.sql(
          `CREATE TABLE ${table}_p${part} PARTITION OF ${table} FOR VALUES WITH (MODULUS 2, REMAINDER ${part})`,
        );
    }
    expect(await index(p)).toEqual({ embedded: 3, reused: 0 });
    expect((await p.json(["search", "number 2", "--mode", "vector"])).results[0].file).toBe("gardening/2.txt");
    expect((await p.json(["store", "prune", "--older-than", "0s"])).rows_removed).toBe(3);
  },
);

serverTest("status and doctor report the store, and history stays off it", async () => {
  using t = await team();
  const p = t.member(notes(3));
  const doctor = async (...flags) =>
    JSON.parse((await p.run(["doctor", "--json", ...flags])).stdout).checks.find(({ name }) => name === "Team store");
  expect([(await p.json(["status"])).store.state, (await doctor()).status]).toEqual(["not set up", "WARN"]);
  await index(p);
  p.git("init", "-q");
  p.commit("Plant the garden");
  expect((await p.json(["history", "garden"])).pending_embeddings).toBe(0);
  expect((await p.json(["status"])).store).toMatchObject({ namespace: "shop", state: "writable", vectors: 3 });
  expect((await p.run(["status"], { env: { PROBE_STORE_URL: t.url(READER) } })).stdout).toContain("read-only");
  expect(await doctor()).toMatchObject({ status: "PASS", detail: expect.stringContaining("3 vectors") });
  expect((await doctor("--no-network")).detail).toContain("not tried");
});
