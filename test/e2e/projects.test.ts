import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { project } from "../support/project.ts";

async function registered() {
  const [p, api, web] = [
    project({ "own.md": "needle" }),
    project({ "a.md": "retry needle in a haystack" }),
    project({ "w.md": "web needle" }),
  ];
  await p.json(["projects", "add", api.root, "--name", "api"]);
  await p.json(["projects", "add", web.root, "--name", "web"]);
  const search = (...flags) => p.json(["search", "retry needle", "--mode=keyword", ...flags]);
  return { p, api, web, search };
}

const places = ({ results }) => results.map((hit) => `${hit.project}/${hit.file}`);

test("projects are searched with one ranking, each refreshed first, and read by name", async () => {
  const { p, web, search } = await registered();
  const all = places(await search("--all-projects"));
  expect([all[0], all.toSorted()]).toEqual(["api/a.md", ["api/a.md", "project/own.md", "web/w.md"]]);
  web.write({ "w.md": "gone", "x.md": "needle" });
  expect(places(await search("--project", "web"))).toEqual(["web/x.md"]);
  expect((await p.json(["read", "w.md", "--project", "web"])).content).toBe("gone");
});

test("a project that has gone is a warning until it is removed, and a name is not taken twice", async () => {
  const { p, web, search } = await registered();
  expect((await p.run(["projects", "add", ".", "--name", "api"])).stderr).toContain("already names");
  rmSync(web.root, { recursive: true });
  const reply = await search("--project", "api,web");
  expect([places(reply), reply.warnings.join()]).toEqual([
    ["api/a.md"],
    expect.stringContaining("probe projects remove web"),
  ]);
  expect((await p.json(["projects", "remove", "web"])).projects).toMatchObject([{ name: "api" }]);
});

test("a server without a root searches the registered projects, and reaches no other", async () => {
  const { p } = await registered();
  await using server = await p.mcp({ cwd: p.home });
  expect(places(await server.json("probe_search", { query: "needle", mode: "keyword" })).sort()).toEqual([
    "api/a.md",
    "web/w.md",
  ]);
  expect(await server.find("needle", { projects: [p.root] }).catch(String)).toContain("No project is registered");
  expect((await server.call("probe_read", { file_path: p.path("own.md"), project: "api" })).isError).toBe(true);
});
