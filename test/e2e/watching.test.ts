import { expect, test } from "bun:test";
import { linkSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { canLimitWatches, eventually, WATCH_LIMIT } from "../support/machine.ts";
import { numbered, project } from "../support/project.ts";

/** With no sweep due, whatever a search finds came through the watcher. */
const WATCHER_ONLY = { env: { PROBE_REFRESH_TTL: "3600" } };
const INDEX_ONLY = { env: { PROBE_REFRESH_TTL: "-1" } };

test("the server's next search sees every kind of change", async () => {
  const p = project({ "a.md": "needle a", "lib/b.md": "needle b", ".gitignore": "" }, { git: true });
  await using server = await p.mcp(WATCHER_ONLY);
  const steps = [
    [() => {}, "a.md lib/b.md"],
    [() => p.write({ "a.md": "nettle a" }), "lib/b.md"],
    [() => p.write({ "a.tmp": "needle a" }) ?? renameSync(p.path("a.tmp"), p.path("a.md")), "a.md lib/b.md"],
    [() => p.write({ "new/deep/c.md": "needle c" }), "a.md lib/b.md new/deep/c.md"],
    [() => renameSync(p.path("new"), p.path("moved")), "a.md lib/b.md moved/deep/c.md"],
    [() => p.write({ "moved/deep/c.md": "nettle c" }), "a.md lib/b.md"],
    [() => rmSync(p.path("lib"), { recursive: true }) ?? p.write({ "lib/d.md": "needle d" }), "a.md lib/d.md"],
    [() => p.write({ ".gitignore": "lib/" }), "a.md"],
    [() => p.write({ ".probeignore": "!lib/e.md" }), "a.md"],
    [() => p.write({ "lib/e.md": "needle e" }), "a.md lib/e.md"],
    [() => p.write({ ".gitignore": "" }), "a.md lib/d.md lib/e.md"],
    [() => p.write({ "lib/CACHEDIR.TAG": "" }), "a.md lib/e.md"],
    [() => p.write({ ".git/info/exclude": "a.md" }), "a.md lib/e.md"],
    [() => p.git("rm", "-q", "--cached", "a.md"), "lib/e.md"],
    [() => p.write({ ".probe/config.yaml": "index: { exclude: [lib] }" }), ""],
  ];
  for (const [change, files] of steps) {
    change();
    expect(`${change}: ${(await server.find("needle")).sort().join(" ")}`).toBe(`${change}: ${files}`);
  }
});

test("a branch switch of thousands of files is followed", async () => {
  const p = project({ "a.md": "aardvark" }, { git: true });
  p.git("checkout", "-qb", "large");
  p.write(
    numbered(
      4500,
      (i) => `${i % 3 ? "." : `d${i % 50}`}/${i}.txt`,
      () => "badger",
    ),
  );
  p.commit();
  p.git("checkout", "-q", "main");
  await using server = await p.mcp(WATCHER_ONLY);
  await server.find("aardvark");
  for (const [branch, files] of [
    ["large", 4501],
    ["main", 1],
  ]) {
    p.git("checkout", "-q", branch);
    const reply = await eventually(async () => {
      const reply = await server.json("probe_search", { query: "aardvark", mode: "keyword" });
      return !reply.warnings.join().includes("partial") && reply;
    });
    expect(reply.sources_searched).toBe(files);
  }
});

test.skipIf(process.platform !== "linux")("ignored folders are not watched (Linux shows the watches)", async () => {
  const folders = (top) => numbered(30, (i) => `${top}/${i}/a.js`, String);
  await using server = await project(
    { ...folders("node_modules"), ...folders("logs"), ".gitignore": "logs", "src/a.md": "" },
    { git: true },
  ).mcp();
  await server.find("a");
  const descriptors = readdirSync(`/proc/${server.pid}/fdinfo`).map((fd) =>
    readFileSync(`/proc/${server.pid}/fdinfo/${fd}`),
  );
  // The root, src, and the folder in which the watcher checks that it has caught up.
  expect(descriptors.join("").match(/^inotify wd/gm)).toHaveLength(3);
});

test.skipIf(!canLimitWatches)(
  "past the quota of watches, sweeps take over and status says so (needs a user namespace)",
  async () => {
    const p = project(numbered(10, (i) => `${i}/a.md`, String));
    const via = ["unshare", "-r", "sh", "-c", `echo 3 > ${WATCH_LIMIT} && exec "$@"`, "sh"];
    await using server = await p.mcp({ via, env: { PROBE_REFRESH_TTL: "0.1" } });
    await server.find("needle");
    expect(await server.json("probe_status")).toMatchObject({
      changes_found_by: "sweeps",
      warnings: [expect.stringContaining("max_user_watches")],
    });
    for (const file of ["1/b.md", "8/b.md"]) {
      p.write({ [file]: `needle ${file}` });
      await eventually(async () => (await server.find("needle")).includes(file));
    }
  },
);

test.each([
  ["-1", ["a.md"]],
  ["0", []],
  ["soon", []],
])("with PROBE_REFRESH_TTL=%s, a deleted file leaves %j", async (ttl, files) => {
  const p = project({ "a.md": "needle" });
  await p.indexed();
  const env = { PROBE_REFRESH_TTL: ttl };
  await using server = await p.mcp({ env });
  await server.find("needle");
  rmSync(p.path("a.md"));
  expect(await server.find("needle")).toEqual(files);
  expect((await p.json(["search", "needle", "--mode=keyword"], { env })).results).toHaveLength(files.length);
});

test("a change that raises no event shows in the first answer after the TTL", async () => {
  const p = project({ "a.md": "aardvark", ...numbered(1000, (i) => `${i}/b.md`, String) });
  linkSync(p.path("a.md"), p.path("../home/same.md"));
  await using server = await p.mcp({ env: { PROBE_REFRESH_TTL: "0.2" } });
  await server.json("probe_index", { embed: false });
  for (const word of ["badger", "camel"]) {
    p.write({ "../home/same.md": word });
    await Bun.sleep(250);
    expect(await server.find(word)).toEqual(["a.md"]);
  }
});

test("probe watch keeps the index current, also after a clear, until Ctrl-C", async () => {
  const p = project({ "a.md": "aardvark" });
  await using watch = p.spawn(["watch"], { env: { PROBE_REFRESH_TTL: "1" } });
  const isIndexed = (word) =>
    eventually(async () => (await p.json(["search", word, "--mode=keyword"], INDEX_ONLY)).results.length);
  await isIndexed("aardvark");
  p.write({ "new/b.md": "badger" });
  await isIndexed("badger");
  await p.json(["clear"]);
  await isIndexed("aardvark");
  watch.kill("SIGINT");
  expect(await watch.exited).toBe(130);
  expect(await watch.stderr.text()).toContain("Refreshed: +1 ±0 -0 (+new/b.md)");
});
