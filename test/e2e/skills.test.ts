import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { COMMANDS } from "../../src/cli/commands.ts";
import { spellingOf } from "../../src/cli/flags/parameters.ts";
import { SKILLS } from "../../src/setup/skill-texts.ts";
import { user } from "../support/user.ts";

const SLEEP = ".claude/skills/sleep/SKILL.md";
const outcomes = async (u, ...args) =>
  Object.fromEntries((await u.json(["skills", ...args])).skills.map(({ name, outcome }) => [name, outcome]));

test("four skills are installed, each named as its folder, and removed again", async () => {
  const u = user();
  await u.json(["skills", "install", "--client", "codex", "--global"]);
  expect(readdirSync(u.at(".agents/skills")).sort()).toEqual(["probe", "reindex", "sleep", "welcome"]);
  for (const name of Object.keys(SKILLS)) {
    const front = Bun.YAML.parse(u.read(`.agents/skills/${name}/SKILL.md`).split("---\n")[1]);
    expect(front).toEqual({ name, description: expect.stringContaining("Use ") });
  }
  await u.json(["skills", "uninstall", "--client", "codex", "--global"]);
  expect(readdirSync(u.at(".agents/skills"))).toEqual([]);
});

test("an older version's skill is updated, and an edited one only with consent", async () => {
  const u = user({
    files: {
      ".claude/skills/welcome/SKILL.md": "older",
      ".claude/skills/welcome/.probe-sha256": Bun.SHA256.hash("older", "hex"),
    },
  });
  expect(await outcomes(u, "install")).toMatchObject({ welcome: "updated", sleep: "installed" });
  u.write({ [SLEEP]: "my edit" });
  expect(await outcomes(u, "install")).toMatchObject({ welcome: "unchanged", sleep: "kept" });
  expect(await outcomes(u, "uninstall")).toMatchObject({ welcome: "removed", sleep: "kept" });
  expect(readFileSync(u.path(SLEEP), "utf8")).toBe("my edit");
  await u.inTerminal(["skills", "install"], [["Replace it?", "y\r"]]);
  expect(readFileSync(u.path(SLEEP), "utf8")).toBe(SKILLS.sleep);
});

test("someone else's skill of the same name is never deleted", async () => {
  const u = user({ files: { [SLEEP]: "theirs" } });
  await u.json(["skills", "uninstall", "--force"]);
  expect(existsSync(u.path(SLEEP))).toBe(true);
});

test("a link in the project cannot send skills elsewhere", async () => {
  const u = user();
  symlinkSync(u.home, u.path(".claude"));
  expect((await u.run(["skills", "install"])).stderr).toContain("leads out of the project");
  expect(existsSync(u.at("skills"))).toBe(false);
});

test("what sleep says to write, welcome recalls", async () => {
  const u = user();
  u.env.PATH = u.at(".local/bin");
  const shell = (text) => u.exec("/bin/sh", "-c", text);
  const [, save] = /`(probe ingest .*?)`/.exec(SKILLS.sleep);
  const [, recall] = /`(probe search .*?)`/.exec(SKILLS.welcome);
  expect((await shell(`echo 'Open work: cap the retries.' | ${save}`)).code).toBe(0);
  expect(JSON.parse((await shell(recall)).stdout).results).toMatchObject([{ content: expect.stringContaining("cap") }]);
});

test("every flag that a skill names exists", async () => {
  const commands = await Promise.all(Object.values(COMMANDS).map(({ load }) => load()));
  const flags = commands.flatMap((command) => command.parameters.map(spellingOf));
  const named = Object.values(SKILLS).flatMap((text) => text.replace(/`git .*?`/g, "").match(/--[a-z][a-z-]+/g));
  expect(named.filter((flag) => !flags.includes(flag))).toEqual([]);
});
