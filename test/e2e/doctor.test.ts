import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { user } from "../support/user.ts";

async function doctor(u, ...flags) {
  const { code, stdout } = await u.run(["doctor", "--json", ...flags]);
  const { status, checks } = JSON.parse(stdout);
  return { code, status, ...Object.fromEntries(checks.map((check) => [check.name, check])) };
}

const failure = (detail, fix) => ({
  status: "FAIL",
  detail: expect.stringContaining(detail),
  fix: expect.stringContaining(fix),
});

test("a sound set-up passes, and no index is made", async () => {
  const u = user();
  expect(await doctor(u, "--strict")).toMatchObject({ code: 0, Embedding: { detail: expect.stringContaining("384") } });
  expect(existsSync(u.path(".probe"))).toBe(false);
  await u.json(["index"]);
  expect((await doctor(u)).Index).toMatchObject({ status: "PASS", detail: "1 file, 1 chunk" });
});

test("a registration whose program or root is gone fails, with the cure", async () => {
  const u = user();
  u.put(".cursor/mcp.json", JSON.stringify({ mcpServers: { probe: { command: u.at("gone") } } }));
  const pinned = { command: u.probe, args: ["mcp", "--root", u.at("moved")] };
  u.put(".gemini/settings.json", JSON.stringify({ mcpServers: { probe: pinned } }));
  u.put(".codex/config.toml", "[oops");
  expect(await doctor(u)).toMatchObject({
    code: 1,
    Cursor: failure("gone", "probe install --client cursor --force"),
    "Gemini CLI": failure("moved", "--root"),
    Codex: failure("malformed", "config.toml"),
  });
});

test("a warning fails only under --strict", async () => {
  const u = user({ env: { PROBE_SQLITE_VEC: "0" } });
  expect(await doctor(u)).toMatchObject({ code: 0, status: "WARN", "sqlite-vec": { status: "WARN" } });
  expect((await doctor(u, "--strict")).code).toBe(1);
});

test("a damaged, foreign or newer index is reported and left as it is", async () => {
  const u = user({ files: { ".probe/probe.db": "not a database, but long enough to be read as one" } });
  const path = u.path(".probe/probe.db");
  expect((await doctor(u)).Index).toMatchObject(failure("not a database", "probe clear"));
  expect(readFileSync(path, "utf8")).toStartWith("not a database");

  rmSync(path);
  using db = new Database(path);
  db.run("CREATE TABLE files (path)");
  expect((await doctor(u)).Index.status).toBe("WARN");
  db.run("PRAGMA application_id = 0x70726f62; PRAGMA user_version = 999");
  expect((await doctor(u)).Index).toMatchObject(failure("newer", "Upgrade"));
});

test("bad settings are a finding, and the other checks still run", async () => {
  const u = user({ files: { ".probe/config.yaml": "search: { top_k: many }" } });
  expect(await doctor(u)).toMatchObject({ Settings: failure("top_k", "Correct"), SQLite: { status: "PASS" } });
});

test("a provider is really called, except under --no-network", async () => {
  let calls = 0;
  const refuse = () => Response.json({ error: { message: `bad key (call ${++calls})` } }, { status: 401 });
  using server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: refuse });
  const u = user({ env: { PROBE_EMBEDDING_PROVIDER: "openai" } });
  expect((await doctor(u, "--no-network")).Embedding).toMatchObject(failure("no key", "OPENAI_API_KEY"));

  Object.assign(u.env, { PROBE_EMBEDDING_BASE_URL: server.url.href, OPENAI_API_KEY: "sk-secret" });
  expect([(await doctor(u, "--no-network")).code, calls]).toEqual([0, 0]);
  expect((await doctor(u)).Embedding).toMatchObject(failure("refused the API key", "providers.embedding"));
  expect((await u.run(["smoke"])).code).toBe(1);
});

test("smoke searches a temporary project and removes it", async () => {
  const report = await user().json(["smoke"]);
  expect(report.passed).toEqual(["index", "search by keyword", "search by meaning", "search after an edit"]);
  expect(existsSync(report.project_path)).toBe(false);
});

test("smoke can use the current project, and fails for a client that lacks probe", async () => {
  const u = user();
  const { code, stdout } = await u.run(["smoke", "--current", "--codex", "--json"]);
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ project_path: u.root, passed: ["index", "search"], codex_ready: false });
  expect(existsSync(u.path("notes.md"))).toBe(true);
});
