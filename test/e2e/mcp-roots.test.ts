import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import {
  LATEST_PROTOCOL_VERSION,
  ListRootsRequestSchema,
  SUPPORTED_PROTOCOL_VERSIONS,
} from "@modelcontextprotocol/sdk/types.js";
import { folderOfRoot } from "../../src/mcp/root.ts";
import { project } from "../support/project.ts";

function clientWith(...uris) {
  const client = new Client({ name: "test", version: "1" }, { capabilities: { roots: {} } });
  client.setRequestHandler(ListRootsRequestSchema, () => ({ roots: uris.map((uri) => ({ uri })) }));
  return client;
}

test.each([
  ["linux", "/srv/a b", "/srv/a b"],
  ["linux", "file:///srv/a%20b", "/srv/a b"],
  ["linux", "vscode-remote://ssh-remote+box/srv/a", undefined],
  ["linux", "relative/path", undefined],
  ["win32", "C:\\Users\\Ann Lee\\shop", "C:\\Users\\Ann Lee\\shop"],
])("on %s the root %j is the folder %j", (platform, uri, folder) => {
  expect(folderOfRoot(uri, platform)).toBe(folder);
});

test("a root may be a bare path or an unescaped one, and those that are of no use are passed over", async () => {
  const [p, start] = [project({ "c# 100%/a.md": "needle" }), project()];
  for (const uri of [p.path("c# 100%"), `file://${p.path("c# 100%")}`]) {
    await using server = await start.mcp({
      client: clientWith("https://example.com/", start.path("gone"), start.home, uri),
    });
    expect(await server.json("probe_search", { query: "needle", mode: "keyword" })).toMatchObject({
      results: [{ file: "a.md" }],
      warnings: [],
    });
  }
});

test("with several roots a search covers all, and other tools reach each", async () => {
  const [p, q] = [project({ "web/a.md": "needle" }), project({ "api/b.py": "def needle():\n    pass\n" })];
  await using server = await project().mcp({ client: clientWith(pathToFileURL(p.path("web")).href, q.path("api")) });
  const { results, warnings } = await server.json("probe_search", { query: "needle", mode: "keyword" });
  expect([results.map((hit) => `${hit.project} ${hit.file}`).sort(), warnings]).toEqual([["api b.py", "web a.md"], []]);
  expect(await server.find("needle", { projects: [q.path("api")] })).toEqual(["b.py"]);
  for (const input of [{ file_path: "b.py", project: "api" }, { file_path: "b.py" }, { file_path: q.path("api/b.py") }])
    expect((await server.call("probe_read", input)).content[0].text).toContain("def needle");
  expect((await server.call("probe_read", { path: "b.py:2-2" })).content[0].text).toBe("    pass\n");
  expect((await server.json("probe_outline", { path: "b.py" })).files).toMatchObject([{ file: "b.py" }]);
  expect((await server.json("probe_list")).warnings).toEqual([expect.stringMatching(/only .*web; .*project: api$/)]);
});

test("a worktree of the same repository is a project, and no other unregistered path is", async () => {
  const [p, other] = [project({ "sub/a.md": "aardvark" }, { git: true }), project({ "a.md": "secret" }, { git: true })];
  const [inside, beside] = [p.path(".claude/worktrees/one"), join(p.home, "two")];
  for (const tree of [inside, beside]) p.git("worktree", "add", "-q", tree);
  p.write({
    ".claude/worktrees/one/b.md": "badger",
    "../home/two/c.md": "badger",
    "../home/two/sub/d.md": "another badger",
  });
  p.write({ "../home/forged/.git": `gitdir: ${p.path(".git/worktrees/two")}`, "../home/forged/a.md": "secret" });
  p.write({ "../home/claims/.git": `gitdir: ${other.path(".git")}` });
  const refusal = async (server, path) =>
    (await server.call("probe_search", { query: "a", projects: [path] })).content[0].text;

  await using server = await p.mcp();
  expect(await server.find("badger", { projects: [".claude/worktrees/one"] })).toEqual(["b.md"]);
  expect((await server.find("badger", { projects: [beside] })).sort()).toEqual(["c.md", "sub/d.md"]);
  expect((await server.call("probe_read", { file_path: "c.md", project: beside })).content[0].text).toBe("badger");
  for (const path of [other.root, p.home, "..", join(p.home, "forged"), join(beside, "sub")])
    expect(await refusal(server, path)).toStartWith("No project is registered");

  await using fromWorktree = await p.mcp({ cwd: beside });
  expect(await fromWorktree.find("aardvark", { projects: [p.root] })).toEqual(["sub/a.md"]);
  await using pinned = await p.mcp({ args: ["--root", p.path("sub")] });
  expect(await pinned.find("badger", { projects: [beside] })).toEqual(["d.md"]);
  await using claiming = await p.mcp({ cwd: join(p.home, "claims") });
  expect(await refusal(claiming, other.root)).toStartWith("No project is registered");
  expect(existsSync(other.path(".probe"))).toBe(false);
});

test.each([...SUPPORTED_PROTOCOL_VERSIONS, "2099-01-01"])(
  "a client that asks for revision %s gets it, or the newest",
  async (asked) => {
    const params = { protocolVersion: asked, capabilities: {}, clientInfo: { name: "test", version: "1" } };
    const stdin = Buffer.from(`${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params })}\n`);
    const { result } = JSON.parse((await project().run(["mcp"], { stdin })).stdout);
    expect(result.protocolVersion).toBe(asked.startsWith("2099") ? LATEST_PROTOCOL_VERSION : asked);
  },
);
