import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { contentsOf, randomText } from "../../support/churn.ts";
import { canDropPrivileges, canMount, UNPRIVILEGED, withMode } from "../../support/machine.ts";
import { numbered, project } from "../../support/project.ts";
import { seeded } from "../../support/random.ts";

const FILES = { "a.md": "The zebra grazes.", "b.md": "The yak climbs." };
const DB = ".probe/probe.db";
const search = (p, options) => p.json(["search", "zebra", "--mode=keyword"], options);
const bulk = (random, count) =>
  numbered(
    count,
    (i) => `bulk/${i}.md`,
    () => randomText(random, ""),
  );

function sql(path, statements) {
  using db = new Database(path);
  db.run(statements);
}

test.each([
  ["overwritten", (path) => writeFileSync(path, "no database ".repeat(999))],
  ["cut short", (path) => truncateSync(path, 9000)],
  ["short of a table", (path) => sql(path, "DROP TABLE chunks")],
  ["short of its keywords", (path) => sql(path, "DROP TABLE keywords")],
  ["holding broken text", (path) => sql(path, "UPDATE chunks SET text = substr(text, 1, 3)")],
  ["another program's", (path) => rmSync(path) ?? sql(path, "CREATE TABLE files (path)")],
])("a database that is %s is rebuilt, with a notice", async (_, harm) => {
  const p = project(FILES);
  await search(p);
  harm(p.path(DB));
  const replies = await Promise.all([search(p), search(p), search(p)]);
  for (const { results } of replies) expect(results).toMatchObject([{ file: "a.md" }]);
  expect(replies.flatMap(({ warnings }) => warnings).join()).toContain("being rebuilt");
});

test("processes that open, replace and close one database at once never meet each other's log", async () => {
  const script = join(import.meta.dir, "../../store/rebuilder.ts");
  const path = project().path("probe.db");
  const outputs = [1, 2, 3, 4].map(async () => {
    const child = Bun.spawn([process.execPath, script, path, "60"]);
    return [await child.stdout.text(), await child.exited];
  });
  expect(await Promise.all(outputs)).toEqual(Array(4).fill(["", 0]));
});

/** A file that is mounted over itself can be written but not deleted, as an open one on Windows. */
test.skipIf(!canMount).each([
  ["short of a table", (path) => sql(path, "DROP TABLE keywords")],
  ["overwritten", (path) => ["", "-wal"].map((suffix) => writeFileSync(path + suffix, "no database ".repeat(999)))],
])(
  "a database that is %s and cannot be deleted is rebuilt beside a server (needs a mount namespace)",
  async (_, harm) => {
    const p = project(FILES);
    await search(p);
    const via = ["unshare", "-rm", "sh", "-c", `mount --bind ${DB} ${DB} && exec "$@"`, "sh"];
    {
      await using server = await p.mcp({ via });
      await server.find("zebra");
      harm(p.path(DB));
      expect(await search(p, { via })).toMatchObject({ results: [{ file: "a.md" }] });
      expect(await p.json(["clear"], { via })).toMatchObject({ files_removed: 2 });
      expect(await server.find("yak")).toEqual(["b.md"]);
      expect((await server.json("probe_status")).index_path).toMatch(/probe\.db\.\w{8}$/);
    }
    expect(await p.json(["status"])).toMatchObject({ index_path: p.path(DB), total_files: 2, warnings: [] });
    expect(readdirSync(p.path(".probe")).filter((name) => /substitute|db\.[0-9a-f]{8}/.test(name))).toEqual([]);
  },
);

test("whichever page of the database is lost, a search answers", async () => {
  const p = project(FILES);
  await search(p);
  const whole = readFileSync(p.path(DB));
  for (let at = 0; at < whole.length; at += 4096) {
    writeFileSync(p.path(DB), Buffer.from(whole).fill(0xaa, at, at + 4096));
    expect((await search(p)).results).toMatchObject([{ file: "a.md" }]);
  }
});

test("clear succeeds although the history's database is damaged", async () => {
  const p = project(FILES, { git: true, env: { PROBE_EMBEDDING_PROVIDER: "none" } });
  await p.json(["history", "files"]);
  sql(p.path(".probe/history.db"), "DROP TABLE chunks");
  expect(await p.json(["clear"])).toMatchObject({ warnings: [] });
  expect((await p.json(["history", "files"])).results).toHaveLength(1);
});

test("a database from a newer probe is left alone", async () => {
  const p = project(FILES);
  await search(p);
  sql(p.path(DB), "PRAGMA user_version = 9999");
  const before = readFileSync(p.path(DB));
  for (const args of [["search", "zebra"], ["clear"]])
    expect(await p.run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining("upgrade probe") });
  expect(readFileSync(p.path(DB)).equals(before)).toBe(true);
});

test("a server outlives the deletion or ruin of its index", async () => {
  const p = project(FILES, { git: true });
  await using server = await p.mcp({ env: { PROBE_REFRESH_TTL: "3600" } });
  const harms = [
    () => rmSync(p.path(".probe"), { recursive: true }),
    () => rmSync(p.path(DB)),
    () => rmSync(p.path(DB)) ?? search(p),
    () => sql(p.path(DB), "DROP TABLE files"),
    () => ["", "-wal"].map((suffix) => writeFileSync(p.path(DB + suffix), "no database ".repeat(999))),
  ];
  for (const [i, harm] of harms.entries()) {
    await server.find("zebra");
    await harm();
    p.write({ "c.md": `round${i}x` });
    expect([await server.find("zebra"), await server.find(`round${i}x`), await p.find("zebra")]).toEqual([
      ["a.md"],
      ["c.md"],
      ["a.md"],
    ]);
  }
  expect(p.git("status", "--porcelain")).toBe("?? c.md\n");
});

test.skipIf(!canDropPrivileges)("a read-only project has its index in the cache (root needs setpriv)", async () => {
  const p = project(FILES);
  using _ = withMode(p.root, 0o555);
  const options = { via: UNPRIVILEGED };
  expect((await search(p, options)).results).toMatchObject([{ file: "a.md" }]);
  expect((await p.json(["status"], options)).index_path).toStartWith(p.env.XDG_CACHE_HOME);
  expect(await p.run(["ingest", "a.md"], options)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("permissions"),
  });
  expect(existsSync(p.path(".probe"))).toBe(false);
});

test.skipIf(!canMount).each([false, true])(
  "with project and home read-only the index is a private temporary one; indexed before: %p (needs a mount namespace)",
  async (wasIndexed) => {
    const p = project(FILES, { git: true, env: { XDG_CACHE_HOME: "", TMPDIR: project().root } });
    if (wasIndexed) await search(p);
    const readOnly = (folder) => `mount --bind '${folder}' '${folder}' && mount -o remount,bind,ro '${folder}'`;
    const script = `${readOnly(p.root)} && ${readOnly(p.home)} && cd '${p.root}' && exec "$@"`;
    const via = ["unshare", "-rm", "sh", "-c", script, "sh"];
    const first = await p.json(["search", "which striped animal eats grass"], { via });
    expect(first).toMatchObject({ refreshed: { added: wasIndexed ? 0 : 2 }, pending_embeddings: 0 });
    expect([first.results[0].file, first.warnings[0]]).toEqual(["a.md", expect.stringContaining(p.env.TMPDIR)]);
    p.write({ "c.md": "A camel." });
    await using server = await p.mcp({ via });
    expect(await server.find("camel")).toEqual(["c.md"]);
    expect(statSync(join(p.env.TMPDIR, "probe-0")).mode & 0o777).toBe(0o700);
  },
);

test.skipIf(!canMount)("a full disk is named, loses nothing, and is got over (needs a mount namespace)", async () => {
  const p = project({ ...FILES, ...bulk(seeded(1), 60), ".probe/.gitignore": "" });
  const script = `mount -t tmpfs -o size=4m tmpfs .probe
    run() { "$0" "$@" 2>&1 | tr '\\n' ' '; echo; }
    fill() { cat /dev/zero >.probe/fill 2>/dev/null; truncate -s -$1 .probe/fill; }
    run ingest a.md --source note
    fill 0; run ingest b.md --source note; run index --no-embed
    fill 64K; run search zebra --mode=keyword
    rm .probe/fill; run read note; run index --no-embed`;
  const lines = (await p.run([], { via: ["unshare", "-rm", "sh", "-c", script] })).stdout.split("\n");
  const full = expect.stringMatching(/^error: .*disk is full/);
  expect(lines.slice(1, 6)).toEqual([
    full,
    full,
    expect.stringMatching(/note.*may be stale.*disk is full/),
    "The zebra grazes. ",
    expect.stringContaining("63 files and"),
  ]);
});

/** A cache and a temporary folder that no other test has used. */
function withOwnCache() {
  const p = project({ "pets.md": "Give the kitten milk twice a day.", "tax.md": "File the return by April." });
  const [cache, temporary] = ["cache", "tmp"].map((name) => join(p.home, name));
  for (const folder of [cache, temporary]) mkdirSync(folder);
  Object.assign(p.env, { XDG_CACHE_HOME: cache, TMPDIR: temporary });
  const byMeaning = (via) => p.json(["search", "what should young cats drink"], { via });
  return { cache, temporary, byMeaning };
}

const FOUND_BY_MEANING = {
  results: expect.arrayContaining([expect.objectContaining({ file: "pets.md" })]),
  pending_embeddings: 0,
};

test("damaged libraries in the cache are unpacked again", async () => {
  const { cache, byMeaning } = withOwnCache();
  await byMeaning();
  const files = readdirSync(cache, { recursive: true, withFileTypes: true }).filter(
    (entry) => entry.isFile() && !entry.name.endsWith(".checked"),
  );
  expect(files).not.toBeEmpty();
  for (const { parentPath, name } of files) writeFileSync(join(parentPath, name), "broken", { flag: "r+" });
  expect(await byMeaning()).toMatchObject(FOUND_BY_MEANING);
});

test.skipIf(!canMount).each(["ro", "noexec", "size=8k"])(
  "a cache mounted %s is got round, or named (needs a mount namespace)",
  async (option) => {
    const { cache, temporary, byMeaning } = withOwnCache();
    const mounted = (...folders) => [
      "unshare",
      "-rm",
      "sh",
      "-c",
      `${folders.map((folder) => `mount -t tmpfs -o ${option} tmpfs '${folder}' && `).join("")} exec "$@"`,
      "sh",
    ];
    expect((await byMeaning(mounted(cache, temporary))).warnings.join()).toContain("set XDG_CACHE_HOME");
    expect(await byMeaning(mounted(cache))).toMatchObject(FOUND_BY_MEANING);
  },
);

test("100 files rewritten 100 times leave the database near a fresh one's size", async () => {
  const p = project({}, { env: { PROBE_EMBEDDING_PROVIDER: "none" } });
  {
    await using server = await p.mcp();
    for (let round = 0; round < 100; round++) {
      p.write(
        numbered(
          100,
          (i) => `${i}.txt`,
          (i) => `note ${Bun.hash(`${round} ${i}`)} ${Bun.SHA256.hash(`${round} ${i}`, "hex")}`,
        ),
      );
      await server.json("probe_index");
    }
  }
  const [worn, wornSize] = [contentsOf(p), statSync(p.path(DB)).size];
  rmSync(p.path(".probe"), { recursive: true });
  await p.json(["index"]);
  expect(worn).toEqual(contentsOf(p));
  expect(wornSize).toBeLessThan(statSync(p.path(DB)).size * 2);
});
