import { expect, test } from "bun:test";
import { existsSync, lstatSync, mkdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { placeBinary, user } from "../support/user.ts";

const APPLICATIONS = process.platform === "darwin" ? "Library/Application Support" : ".config";
const CURSOR = ".cursor/mcp.json";
const CLINE = ".cline/data/settings/cline_mcp_settings.json";
const SETTINGS = ".config/probe/config.yaml";
const INSTALL = ["install", "--client", "cursor"];
const SERVE = ["mcp", "--replies", "text"];
const entryOf = (u) => JSON.parse(u.read(CURSOR)).mcpServers.probe;
const providersOf = (u) => Bun.YAML.parse(u.read(SETTINGS)).providers;

test.each([
  ["cursor", CURSOR, "mcpServers"],
  ["vscode", `${APPLICATIONS}/Code/User/mcp.json`, "servers"],
  ["claude-desktop", `${APPLICATIONS}/Claude/claude_desktop_config.json`, "mcpServers"],
  ["gemini", ".gemini/settings.json", "mcpServers"],
  ["zed", ".config/zed/settings.json", "context_servers"],
  ["windsurf", ".codeium/windsurf/mcp_config.json", "mcpServers"],
  ["windsurf", ".config/devin/mcp_config.json", "mcpServers"],
  ["cline", CLINE, "mcpServers"],
  [
    "cline",
    `${APPLICATIONS}/Code/User/globalStorage/saoudrizwan.claude-dev/settings/cline_mcp_settings.json`,
    "mcpServers",
  ],
  ["copilot", ".copilot/mcp-config.json", "mcpServers"],
])("%s is found, set up, and left as it was by uninstall", async (client, file, key) => {
  const u = user();
  const text = `{\n  // mine\n  "${key}": {\n    "other": {\n      "command": "x"\n    } // why\n  }\n}\n`;
  u.put(file, text, 0o640);
  expect((await u.json(["install", "--client", "all"])).registered.at(-1)).toMatchObject({ client });
  expect(Bun.JSONC.parse(u.read(file))[key]).toMatchObject({ other: {}, probe: { command: u.probe, args: SERVE } });
  expect(statSync(u.at(file)).mode & 0o777).toBe(0o640);
  await u.json(["uninstall", "--client", "all"]);
  expect(u.read(file)).toBe(text);
});

test("OpenCode gets its own spelling of an entry, and a file without servers is left as it was", async () => {
  const u = user();
  const [file, text] = ["moved/opencode/opencode.jsonc", '// mine\n{\n  "theme": "dark", // why\n}\n'];
  u.env.XDG_CONFIG_HOME = u.at("moved");
  u.put(file, text);
  await u.json(["install", "--client", "all"]);
  expect(Bun.JSONC.parse(u.read(file)).mcp.probe).toEqual({
    type: "local",
    command: [u.probe, ...SERVE],
    environment: { XDG_CONFIG_HOME: u.at("moved") },
  });
  expect((await u.json(["doctor", "--no-network"])).checks).toContainEqual(
    expect.objectContaining({ name: "OpenCode", status: "PASS" }),
  );
  await u.json(["uninstall", "--client", "opencode"]);
  expect(u.read(file)).toBe(text);
});

test("an entry that Cline wrote itself is updated where Cline reads it", async () => {
  const u = user();
  u.put(CLINE, '{"mcpServers": {"probe": {"transport": {"type": "stdio", "command": "old", "args": ["mcp"]}}}}');
  await u.json(["install", "--client", "cline", "--force"]);
  expect(JSON.parse(u.read(CLINE)).mcpServers.probe).toEqual({
    transport: { type: "stdio", command: u.probe, args: SERVE },
  });
});

test("an entry works with either kind of reply, and a reinstall keeps the user's choice", async () => {
  const u = user();
  const json = ["mcp", "--replies=json"];
  for (const [before, after] of [
    [["mcp"], SERVE],
    [SERVE, SERVE],
    [json, json],
  ]) {
    u.put(".codex/config.toml", `[mcp_servers.probe]\ncommand = "${u.probe}"\nargs = ${JSON.stringify(before)}\n`);
    expect(await u.json(["smoke", "--codex"])).toMatchObject({ status: "PASS", codex_ready: true });
    const { checks } = await u.json(["doctor", "--no-network"]);
    expect(checks.find(({ name }) => name === "Codex").status).toBe("PASS");
    expect((await u.json(["install", "--client", "codex", "--force"])).registered[0].args).toEqual(after);
  }
});

test("a linked file stays a link, and the user's additions and pinned root survive a reinstall", async () => {
  const u = user();
  u.put("dotfiles/mcp.json", '{"mcpServers": {"probe": {"args": ["mcp", "--root=/old"], "env": {"A": "b"}}}}');
  mkdirSync(u.at(".cursor"));
  symlinkSync("../dotfiles/mcp.json", u.at(CURSOR));
  await u.json([...INSTALL, "--force", "--root", "."]);
  await u.json([...INSTALL, "--force"]);
  expect(entryOf(u)).toEqual({ command: u.probe, args: [...SERVE, "--root", u.root], env: { A: "b" } });
  expect(lstatSync(u.at(CURSOR)).isSymbolicLink()).toBe(true);
});

test.each(["{oops", "[]", '{"mcpServers": []}', '{"mcpServers": {"probe": 1}}'])(
  "%s is refused untouched",
  async (text) => {
    const u = user();
    u.put(CURSOR, "{}");
    u.put(".gemini/settings.json", text);
    const { code, stderr } = await u.run(["install", "--client", "all"]);
    expect(code).toBe(1);
    expect(stderr).toContain("settings.json is malformed");
    expect([u.read(CURSOR), u.read(".gemini/settings.json")]).toEqual(["{}", text]);
  },
);

test("under Homebrew the stable link is registered, not the Cellar", async () => {
  const u = user();
  const keg = placeBinary(u.at("brew/Cellar/probe/1.0/bin/probe"));
  mkdirSync(u.at("brew/opt"));
  symlinkSync("../Cellar/probe/1.0", u.at("brew/opt/probe"));
  await u.exec(keg, ...INSTALL);
  expect(entryOf(u).command).toBe(u.at("brew/opt/probe/bin/probe"));
});

test("a binary in a temporary folder is copied, and not over another program", async () => {
  const u = user();
  rmSync(u.probe);
  u.put(".local/bin/probe", "another tool");
  await u.exec(placeBinary(u.path("probe")), ...INSTALL);
  expect(entryOf(u).command).toBe(u.at(".local/share/probe/bin/probe"));
  expect((await u.exec(entryOf(u).command, "--version")).code).toBe(0);
  expect(u.read(".local/bin/probe")).toBe("another tool");
});

test("a key in the environment picks no provider", async () => {
  const u = user({ env: { ZEROENTROPY_API_KEY: "secret" } });
  expect((await u.inTerminal([...INSTALL, "--no-instructions", "--no-subagent"], [])).code).toBe(0);
  expect(existsSync(u.at(SETTINGS))).toBe(false);
});

test("--api-key alone means ZeroEntropy; the key is stored privately and never goes to the next provider", async () => {
  const u = user();
  const { stdout, stderr } = await u.run([...INSTALL, "--api-key", "ze-secret"]);
  const provider = { name: "zeroentropy", api_key: "ze-secret" };
  expect(providersOf(u)).toEqual({ embedding: provider, reranker: provider });
  expect(statSync(u.at(SETTINGS)).mode & 0o777).toBe(0o600);
  expect(stdout + stderr + u.read(CURSOR)).not.toContain("ze-secret");

  await u.json([...INSTALL, "--force", "--provider", "openai", "--no-embed-key"]);
  expect(providersOf(u).embedding).toEqual({ name: "openai" });
});

test("a hosted provider's key comes from the environment if the user agrees, else from a hidden prompt", async () => {
  const u = user({ env: { OPENAI_API_KEY: "env-secret" } });
  const args = [...INSTALL, "--force", "--provider", "openai"];
  await u.inTerminal(args, [["Use $OPENAI_API_KEY", "\r"]]);
  expect(providersOf(u).embedding.api_key).toBe("env-secret");

  rmSync(u.at(SETTINGS));
  const { screen } = await u.inTerminal(args, [
    ["Use $OPENAI_API_KEY", "n\r"],
    ["API key for openai", "typed-secretx\x7f\r"],
  ]);
  expect(providersOf(u).embedding.api_key).toBe("typed-secret");
  expect(screen).not.toContain("secret");
});

test("with no key nothing changes: three empty tries, Ctrl-C, or no terminal", async () => {
  const u = user();
  const args = [...INSTALL, "--force", "--provider", "voyage"];
  const required = expect.stringContaining("API key required");
  expect(await u.inTerminal(args, Array(3).fill(["API key for", "\r"]))).toEqual({ code: 1, screen: required });
  expect((await u.inTerminal(args, [["API key for", "ab\x03"]])).code).toBe(130);
  expect(await u.run(args, { stdin: "pipe" })).toMatchObject({ code: 1, stderr: required });
  expect([CURSOR, SETTINGS].filter((file) => existsSync(u.at(file)))).toEqual([]);
});

test.each([
  ["--client", "emacs"],
  ["--provider", "local", "--api-key", "k"],
  ["--approve-tools"],
  ["--root", "missing"],
])("install %s … is wrong usage", async (...args) => {
  expect((await user().run([...INSTALL, ...args])).code).toBe(2);
});

test("--purge deletes .probe/, but ingested text only with consent", async () => {
  const u = user({ files: { ".probe/probe.db": "" } });
  await u.json(["uninstall", "--purge"]);
  expect(existsSync(u.path(".probe"))).toBe(false);

  u.write({ ".probe/ingested/note.md": "only copy" });
  expect((await u.run(["uninstall", "--purge"])).code).toBe(1);
  await u.inTerminal(["uninstall", "--purge"], [["Delete it?", "\r"]]);
  expect(existsSync(u.path(".probe/ingested/note.md"))).toBe(true);
  await u.inTerminal(["uninstall", "--purge"], [["Delete it?", "y\r"]]);
  expect(existsSync(u.path(".probe"))).toBe(false);
});
