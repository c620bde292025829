/** Checkouts large enough that a search on the server goes through the HNSW index. */
import { expect } from "bun:test";
import { closeConnections, Server } from "../../../src/store/postgres/server.ts";
import { Space } from "../../../src/store/postgres/space.ts";
import { textHash } from "../../../src/store/text-hash.ts";
import { mockVector } from "../../models/mock-provider.ts";
import { eventually } from "../../support/machine.ts";
import { numbered } from "../../support/project.ts";
import { index, serverTest, useTeams } from "../../support/team.ts";

const team = useTeams();
const ON_SERVER = { PROBE_STORE_SEARCH: "server" };

/** Vectors are stored in bytes, which can swap two that are this close. */
const ROUNDING = 0.003;

const cosine = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0) / Math.hypot(...a) / Math.hypot(...b);
const word = (seed) => `w${Bun.hash.crc32(String(seed)) % 150}`;
const words = (seed, count) => Array.from({ length: count }, (_, i) => word(`${seed} ${i}`)).join(" ");

/** A file has fifty chunks. */
const pages = (folder, files) =>
  numbered(
    files,
    (file) => `${folder}/${file}.md`,
    (file) => Array.from({ length: 50 }, (_, i) => `# ${i}\n\n${words([folder, file, i], 4 + (i % 9))}\n`).join("\n"),
  );

/** A connection reports what it did when it ends. */
const graphWasSearched = (t, length) =>
  eventually(async () => {
    const [row] = await t.sql(
      `SELECT idx_scan FROM pg_stat_user_indexes WHERE indexrelname = 'probe_vectors_${length}'`,
    );
    return Number(row.idx_scan) > 0;
  });

serverTest("the graph finds this checkout's nearest among another branch's, with and without a filter", async () => {
  using t = await team();
  const small = { PROBE_EMBEDDING_MODEL: "text-embedding-3-small", PROBE_EMBEDDING_DIMENSIONS: "64" };
  const files = { ...pages("docs", 84), ...pages("rare", 1) };
  await index(t.member({ ...files, ...pages("branch", 20) }, small));
  await t.sql(`ALTER DATABASE ${t.database} SET enable_sort = off`);
  const embedded = new Map(t.sent().map((text) => [text.slice(text.indexOf("\n") + 1), mockVector(text, 64)]));
  const sectionsIn = (folder) =>
    Object.entries(files).flatMap(([file, text]) => (file.startsWith(folder) ? text.split(/(?=^# )/m) : []));
  let found = 0;
  {
    await using server = await t.member(files, { ...small, ...ON_SERVER }).mcp();
    for (const [i, folder] of ["", "", "", "", "rare", "rare"].entries()) {
      const query = words(i, 5);
      const similarity = (section) => cosine(mockVector(query, 64), embedded.get(section.trim()));
      const tenth = sectionsIn(folder).map(similarity).sort().at(-10);
      const reply = await server.json("probe_search", { query, mode: "vector", min_score: 0, paths: folder });
      expect([reply.results.length, reply.warnings]).toEqual([10, []]);
      found += reply.results.filter(({ content }) => similarity(content) >= tenth - ROUNDING).length;
    }
  }
  expect(found).toBeGreaterThanOrEqual(57);
  await graphWasSearched(t, 256);
});

serverTest.each([
  [100, 256],
  [3072, 3072],
  [4096, 4000],
])("vectors of %d dimensions come back whole, and are found through the index for %d", async (dimensions, length) => {
  using t = await team();
  await t.sql(`ALTER DATABASE ${t.database} SET enable_sort = off`);
  const space = new Space(new Server(t.url(), "indexing"), "shop", "model");
  await space.server.open();
  const vector = (seed) =>
    Int8Array.from({ length: dimensions }, (_, i) => (Bun.hash.crc32(`${i} ${seed}`) % 255) - 127);
  const vectors = new Map(Array.from({ length: 20 }, (_, i) => [textHash(String(i)), vector(i * 7919)]));
  await space.publish(vectors);
  const [hash, wanted] = [...vectors][7];
  expect((await space.find([hash], dimensions, true)).get(hash).vector).toEqual(wanted);
  expect(await space.closest(wanted, 1)).toEqual([{ hash, similarity: expect.closeTo(1, 5) }]);
  await closeConnections();
  await graphWasSearched(t, length);
});
