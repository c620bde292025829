import { expect, test } from "bun:test";
import { existsSync, statSync } from "node:fs";
import { CHECKOUT } from "../support/binary.ts";
import { realClients, user } from "../support/user.ts";

const programs = await realClients();
const settingsOf = (u) => JSON.parse(u.read(".claude.json"));
const SERVE = ["mcp", "--replies", "text"];
const OLD = { type: "stdio", command: "/old/probe", args: ["mcp"], env: { ZEROENTROPY_API_KEY: "ze-secret" } };

/** Registered already, with a `claude` that is real except for what it does on `add-json`. */
function userWithBrokenClaude(onAdd) {
  const u = user();
  u.put("bin/claude", `#!/bin/sh\n[ "$2" != add-json ] || { ${onAdd}; }\nexec "${programs.claude}" "$@"\n`, 0o755);
  u.put(".claude.json", JSON.stringify({ mcpServers: { probe: OLD } }));
  return u;
}

test("Claude Code connects after install, and has no probe after uninstall", async () => {
  const u = user({ programs });
  const trusted = { hasTrustDialogAccepted: true, disabledMcpServers: ["other", "probe"] };
  u.put(".claude.json", JSON.stringify({ mine: 1, projects: { [u.root]: trusted } }), 0o640);

  const { code, stdout } = await u.run(["install"]);
  expect(code).toBe(0);
  expect(stdout).toContain("Also found: Codex");
  expect(settingsOf(u)).toMatchObject({ mine: 1, mcpServers: { probe: { command: u.probe, args: SERVE } } });
  expect(settingsOf(u).projects[u.root].disabledMcpServers).toEqual(["other"]);
  expect(statSync(u.at(".claude.json")).mode & 0o777).toBe(0o640);
  expect((await u.exec("claude", "mcp", "list")).stdout).toMatch(/probe: .*Connected/);
  expect(await u.json(["smoke", "--claude"])).toMatchObject({ status: "PASS", claude_ready: true });

  expect((await u.run(["uninstall"])).stdout).toContain("Removed probe from Claude Code");
  expect((await u.exec("claude", "mcp", "get", "probe")).code).toBe(1);
  expect(await u.run(["uninstall"])).toMatchObject({ code: 0, stdout: "probe was not registered.\n" });
});

test("without Claude Code, install says how to get it and names the clients that are there", async () => {
  const u = user();
  u.put(".cursor/mcp.json", "{}");
  const { code, stderr } = await u.run(["install"]);
  expect(code).toBe(1);
  expect(stderr).toMatch(/Claude Code CLI not found.*npm install.*--client cursor/);
});

test("reinstalling is asked about, is no by default, and keeps the user's variables", async () => {
  const u = user({ programs });
  u.put(".claude.json", JSON.stringify({ mcpServers: { probe: OLD } }));
  const question = "probe is already registered. Reinstall?";

  expect((await u.run(["install"])).stdout).toContain("No changes made.");
  expect((await u.inTerminal(["install"], [[question, "\r"]])).screen).toContain("No changes made.");
  expect(settingsOf(u).mcpServers.probe).toEqual(OLD);
  expect((await u.inTerminal(["install", "--instructions"], [[question, "y\r"]])).code).toBe(0);
  expect(settingsOf(u).mcpServers.probe).toEqual({ ...OLD, command: u.probe, args: SERVE });
  expect(u.read(".claude/CLAUDE.md")).toContain("probe_search");
});

test("when claude fails, its message is shown without keys and everything is as it was", async () => {
  const u = userWithBrokenClaude('echo "refused $6" >&2; exit 1');
  const { code, stderr } = await u.run(["install", "--force", "--api-key", "new-secret", "--instructions"]);
  expect(code).toBe(1);
  expect(stderr).toContain("refused");
  expect(stderr).not.toContain("secret");
  expect(settingsOf(u).mcpServers.probe).toEqual(OLD);
  expect([".config/probe/config.yaml", ".claude/CLAUDE.md"].filter((file) => existsSync(u.at(file)))).toEqual([]);
});

test("Ctrl-C while claude hangs, after the old entry is gone, brings it back", async () => {
  const u = userWithBrokenClaude("kill -INT $PPID; exec /bin/sleep 60");
  expect((await u.run(["install", "--force"])).code).toBe(130);
  expect(settingsOf(u).mcpServers.probe).toEqual(OLD);
});

test("a malformed .claude.json that claude puts up with is only a warning", async () => {
  const u = user();
  u.put("bin/claude", '#!/bin/sh\n[ "$2" = add-json ]\n', 0o755);
  u.put(".claude.json", "{oops");
  const { code, stdout, stderr } = await u.run(["install"]);
  expect(code).toBe(0);
  expect(stdout + stderr).toMatch(/warning: .*malformed/i);
  expect(u.read(".claude.json")).toBe("{oops");
});

test("a dry run writes nothing", async () => {
  const u = user({ programs });
  const { stdout } = await u.run(["install", "--client", "all", "--provider", "openai", "--dry-run"]);
  expect(stdout).toMatch(/Would register probe with Claude Code.*Would register probe with Codex/s);
  expect([".claude.json", ".codex", ".config"].filter((file) => existsSync(u.at(file)))).toEqual([]);
});

test("Codex reads its entry, which keeps what the user added", async () => {
  const u = user({ programs });
  const other = '# mine\n[mcp_servers.other]\ncommand = "x"\n';
  const entry = '[mcp_servers.probe]\ncommand = "old" # why\ntool_timeout_sec = 90\n[mcp_servers.probe.env]\nA = "b"\n';
  u.put(".codex/config.toml", `${other}\n${entry}`);

  await u.json(["install", "--client", "codex", "--force", "--approve-tools"]);
  expect(JSON.parse((await u.exec("codex", "mcp", "get", "probe", "--json")).stdout)).toMatchObject({
    transport: { command: u.probe, args: SERVE, env: { A: "b" } },
    tool_timeout_sec: 90,
  });
  expect(u.read(".codex/config.toml")).toMatch(/# why\n.*default_tools_approval_mode = "approve"/s);
  await u.json(["uninstall", "--client", "codex"]);
  expect(u.read(".codex/config.toml")).toBe(other);

  await u.json(["install", "--client", "codex", "--codex-home", u.at("work"), "--allow-zeroentropy-network"]);
  expect(u.read("work/config.toml")).toContain('"api.zeroentropy.dev" = "allow"');
  u.env.CODEX_HOME = u.at("work");
  expect((await u.exec("codex", "mcp", "get", "probe")).code).toBe(0);
});

test("every client's server finds user settings that XDG_CONFIG_HOME has moved", async () => {
  const u = user({ programs });
  const env = { XDG_CONFIG_HOME: u.at("settings") };
  await u.json(["install", "--client", "both,cursor"], { env });
  expect(settingsOf(u).mcpServers.probe.env).toEqual(env);
  expect(JSON.parse(u.read(".cursor/mcp.json")).mcpServers.probe.env).toEqual(env);
  const { transport } = JSON.parse((await u.exec("codex", "mcp", "get", "probe", "--json")).stdout);
  expect(transport.env_vars).toEqual(["XDG_CONFIG_HOME"]);
});

test("--plugin adds the plugin to both clients, and uninstall takes it out", async () => {
  const u = user({ programs });
  const both = () => u.read(".claude/settings.json") + u.read(".codex/config.toml");
  await u.json(["install", "--client", "both", "--plugin"]);
  expect(both().match(/probe@probe/g)).toHaveLength(2);
  await u.json(["uninstall", "--client", "both"]);
  expect(both()).not.toContain("probe");
});

test.each([".", "plugin"])("claude accepts the manifest in %s", async (folder) => {
  expect(
    (await user({ programs }).exec("claude", "plugin", "validate", "--strict", `${CHECKOUT}/${folder}`)).code,
  ).toBe(0);
});
