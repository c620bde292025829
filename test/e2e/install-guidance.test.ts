import { expect, test } from "bun:test";
import { existsSync, lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { parse as parseToml } from "smol-toml";
import { user } from "../support/user.ts";

const GEMINI = ["--client", "gemini"];
const NOTES = ".gemini/GEMINI.md";
const AGENT = ".gemini/agents/probe-search.md";
const BOTH = ["--instructions", "--subagent"];
const written = (u) => [NOTES, AGENT].filter((file) => existsSync(u.at(file)));

test("nothing is written unasked: not without a terminal, with --force, in a dry run, or on Enter", async () => {
  const u = user();
  expect((await u.run(["install", ...GEMINI])).stdout).toContain("--instructions and --subagent");
  await u.inTerminal(["install", ...GEMINI, "--force"], []);
  expect((await u.json(["install", ...GEMINI, ...BOTH, "--dry-run"])).guidance).toHaveLength(2);
  const answers = (block, subagent) => [
    ["Reinstall?", "y\r"],
    ["GEMINI.md?", block],
    ["probe-search.md?", subagent],
  ];
  await u.inTerminal(["install", ...GEMINI], answers("\r", "\r"));
  expect((await u.inTerminal(["install", ...GEMINI], answers("y\r", "\x03"))).code).toBe(130);
  expect(written(u)).toEqual([]);
  await u.inTerminal(["install", ...GEMINI], answers("y\r", "n\r"));
  expect(written(u)).toEqual([NOTES]);
});

test("uninstall gives the user's bytes back, and deletes what install made", async () => {
  const u = user();
  const mine = Buffer.from("\xEF\xBB\xBF# Caf\xE9 rules\r\n\r\nNo tabs.", "latin1");
  u.put(NOTES, mine);
  await u.json(["install", ...GEMINI]);
  for (let round = 0; round < 2; round++) await u.json(["install", "--client", "gemini,zed", ...BOTH]);
  expect(u.read(NOTES).match(/probe:start/g)).toHaveLength(1);
  expect(u.read(NOTES)).not.toMatch(/[^\r]\n/);
  expect(u.read(".config/zed/AGENTS.md")).toContain("probe_search");
  expect((await u.json(["uninstall", "--client", "all"])).guidance_removed).toHaveLength(3);
  expect(readFileSync(u.at(NOTES))).toEqual(mine);
  expect([AGENT, ".config/zed/AGENTS.md"].filter((file) => existsSync(u.at(file)))).toEqual([]);
});

test("a reinstall updates an older block, and an edited subagent is neither replaced nor deleted", async () => {
  const u = user();
  await u.json(["install", ...GEMINI, "--subagent"]);
  u.put(NOTES, "Mine\n\n<!-- probe:start -->\nolder\n<!-- probe:end -->\nMore\n");
  const edited = u.read(AGENT).replace("You answer", "Briefly answer");
  u.put(AGENT, edited);
  await u.json(["install", ...GEMINI, "--force"]);
  expect(u.read(NOTES)).toMatch(/^Mine\n.*probe_search.*-->\nMore\n$/s);
  expect((await u.json(["install", ...GEMINI, "--subagent"])).notes.join()).toContain("text of your own");
  expect((await u.json(["uninstall", ...GEMINI])).guidance_kept).toEqual([u.at(AGENT)]);
  expect([u.read(NOTES), u.read(AGENT)]).toEqual(["Mine\nMore\n", edited]);
});

test("a project's AGENTS.md keeps its block until its last client goes, and is found from any folder", async () => {
  const u = user({ files: { "AGENTS.md": "Ours\n" } });
  const text = () => readFileSync(u.path("AGENTS.md"), "utf8");
  await u.json(["install", "--client", "cursor,vscode", "--instructions"]);
  await u.json(["uninstall", "--client", "cursor"], { cwd: u.home });
  expect(text()).toContain("probe_search");
  await u.json(["uninstall", "--client", "vscode"], { cwd: u.home });
  expect(text()).toBe("Ours\n");
});

test("a link among the user's files stays one, and a project's link cannot lead the block elsewhere", async () => {
  const u = user();
  u.put("dotfiles/agents.md", "Mine\n");
  u.put(".gemini/settings.json", "{}");
  for (const link of [u.at(NOTES), u.path("AGENTS.md")]) symlinkSync(u.at("dotfiles/agents.md"), link);
  expect((await u.json(["install", "--client", "cursor", "--instructions"])).notes.join()).toContain("leads out");
  expect(u.read("dotfiles/agents.md")).toBe("Mine\n");
  await u.json(["install", ...GEMINI, "--instructions"]);
  expect([lstatSync(u.at(NOTES)).isSymbolicLink(), u.read(NOTES).includes("probe_search")]).toEqual([true, true]);
});

test("the block goes where the client will read it, and hides no file of the user's", async () => {
  const u = user();
  for (const file of [".claude/CLAUDE.md", ".codex/AGENTS.override.md"]) u.put(file, "Mine\n");
  const { guidance } = await u.json(["install", "--client", "codex,opencode", "--instructions"]);
  expect(guidance.map(({ file }) => file)).toEqual([u.at(".codex/AGENTS.override.md"), u.at(".claude/CLAUDE.md")]);
});

test("each subagent is in its client's format", async () => {
  const u = user();
  u.put(".codex/config.toml", "");
  const { guidance } = await u.json([
    "install",
    "--client",
    "codex,cursor,vscode,gemini,opencode,cline,copilot",
    "--subagent",
  ]);
  expect(guidance).toHaveLength(7);
  for (const { file } of guidance) {
    const text = readFileSync(file, "utf8");
    const [, head, prompt] = text.split("---\n");
    const agent = file.endsWith(".toml")
      ? parseToml(text)
      : { ...Bun.YAML.parse(head), developer_instructions: prompt };
    expect(agent).toMatchObject({
      name: "probe-search",
      description: expect.stringContaining("Use it"),
      developer_instructions: expect.stringContaining("Under 0.3 is weak"),
    });
  }
});

test("a dry run needs no client, and writes nothing", async () => {
  const u = user();
  const before = readdirSync(u.home);
  const { registered, notes } = await u.json(["install", "--client", "both,zed", "--dry-run", ...BOTH]);
  expect(registered.map(({ client }) => client)).toEqual(["claude", "codex", "zed"]);
  expect(notes).toContain("Claude Code was not found here.");
  expect((await u.json(["install", "--client", "all", "--dry-run"])).notes[0]).toContain("No agent client found");
  expect(readdirSync(u.home)).toEqual(before);
});
