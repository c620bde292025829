import { describe, expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import * as fc from "fast-check";
import { spawnable } from "../../src/setup/clients/batch-file.ts";
import { allClients } from "../../src/setup/clients/index.ts";
import { project } from "../support/project.ts";

const clientOn = (name, host) => allClients({}, { env: {}, ...host }).find((client) => client.name === name);

test.each([
  ["zed", "linux", { XDG_CONFIG_HOME: "/xdg" }, "/xdg/zed/settings.json"],
  ["zed", "darwin", { XDG_CONFIG_HOME: "/xdg" }, "/user/.config/zed/settings.json"],
  ["zed", "win32", { APPDATA: "/roaming" }, "/roaming/Zed/settings.json"],
  ["opencode", "win32", { APPDATA: "/roaming" }, "/user/.config/opencode/opencode.json"],
  ["opencode", "darwin", { OPENCODE_CONFIG_DIR: "/moved" }, "/moved/opencode.json"],
  ["vscode", "darwin", {}, "/user/Library/Application Support/Code/User/mcp.json"],
  ["gemini", "linux", { GEMINI_CLI_HOME: "/moved" }, "/moved/.gemini/settings.json"],
  ["gemini", "win32", { GEMINI_CLI_HOME: "" }, "/user/.gemini/settings.json"],
  ["copilot", "linux", { COPILOT_HOME: "/moved" }, "/moved/mcp-config.json"],
  ["cline", "linux", { CLINE_DIR: "/moved" }, "/moved/data/settings/cline_mcp_settings.json"],
  ["claude-desktop", "win32", {}, "/user/AppData/Roaming/Claude/claude_desktop_config.json"],
])("%s on %s with %o keeps its servers in %s", (name, platform, env, file) => {
  expect(clientOn(name, { platform, env, home: "/user" }).file).toBe(file);
});

describe("Claude Desktop on Windows", () => {
  const PACKAGE = "AppData/Local/Packages/Claude_pzs8sxrjxfjjc";
  const PRIVATE = `${PACKAGE}/LocalCache/Roaming/Claude/claude_desktop_config.json`;
  const USUAL = "AppData/Roaming/Claude/claude_desktop_config.json";

  test.each([
    ["both files exist", [PRIVATE, USUAL], [PRIVATE, USUAL]],
    ["the package has not run yet", [`${PACKAGE}/Settings/settings.dat`], [PRIVATE]],
    ["the package reads the usual file", [`${PACKAGE}/Settings/settings.dat`, USUAL], [USUAL]],
    ["there is no package", ["AppData/Local/Packages/Other_1/x", USUAL], [USUAL]],
  ])("is set up where it will look when %s", async (_, existing, expected) => {
    const { root, path } = project(Object.fromEntries(existing.map((file) => [file, "{}"])));
    const client = () => clientOn("claude-desktop", { platform: "win32", home: root });
    const holding = () =>
      [PRIVATE, USUAL].filter((file) => existsSync(path(file)) && readFileSync(path(file), "utf8").includes("probe"));
    expect(client().isPresent()).toBe(true);
    await client().register({ command: "C:\\Program Files\\probe.exe", args: ["mcp"] }, []);
    expect(holding()).toEqual(expected);
    expect(client().entry().command).toBe("C:\\Program Files\\probe.exe");
    await client().unregister();
    expect(holding()).toEqual([]);
  });
});

describe("a program that npm installed on Windows", () => {
  const WINDOWS = { platform: "win32", env: { SystemRoot: "D:\\Win" } };
  const CLAUDE = "C:\\Users\\A & B\\npm\\claude.cmd";

  /** One reading of a line by cmd.exe: a caret escapes outside quotes, where an operator would end the command. */
  function readByCmd(line) {
    let [read, isQuoted] = ["", false];
    for (let i = 0; i < line.length; i++) {
      if (line[i] === '"') isQuoted = !isQuoted;
      else if (!isQuoted && "&|<>".includes(line[i])) throw new Error(`cmd.exe would act on ${line.slice(i)}`);
      else if (!isQuoted && line[i] === "^") i++;
      read += line[i];
    }
    return read;
  }

  /** As the C runtime splits a command line. */
  function split(line) {
    const words = line.match(/(?:\\[\\"]|"(?:\\[\\"]|[^"])*"|[^\s"])+/g) ?? [];
    return words.map((word) =>
      word.replace(/(\\*)"/g, (_, slashes) => "\\".repeat(slashes.length >> 1) + (slashes.length % 2 ? '"' : "")),
    );
  }

  function received(args) {
    const { command, isVerbatim } = spawnable([CLAUDE, ...args], WINDOWS);
    expect([isVerbatim, ...command.slice(0, -1)]).toEqual([
      true,
      "D:\\Win\\System32\\cmd.exe",
      "/d",
      "/v:off",
      "/s",
      "/c",
    ]);
    const first = readByCmd(command.at(-1).slice(1, -1).replaceAll("%PATH%", "expanded"));
    expect(first).toStartWith(`"${CLAUDE}"`);
    return split(readByCmd(first.slice(CLAUDE.length + 2)));
  }

  test("gets JSON with spaces, quotes and operators whole", async () => {
    const json = JSON.stringify({ command: "C:\\Program Files (x86)\\R&D\\probe.exe", args: ["--root", "C:\\a b\\"] });
    expect(received(["mcp", "add-json", json])).toEqual(["mcp", "add-json", json]);
    const argument = fc.string({ unit: fc.constantFrom(...'a \\"^&|<>()!%,;=', "%PATH%"), maxLength: 8 });
    await fc.assert(
      fc.property(fc.array(argument, { maxLength: 3 }), (args) => void expect(received(args)).toEqual(args)),
      { numRuns: 1000, seed: 1 },
    );
  });

  test("is the only kind that goes through cmd.exe", () => {
    for (const [program, host] of [
      ["C:\\bin\\claude.exe", WINDOWS],
      ["/bin/claude.cmd", { platform: "linux", env: {} }],
    ])
      expect(spawnable([program, '"a b"'], host)).toEqual({ command: [program, '"a b"'], isVerbatim: false });
    expect(() => spawnable([CLAUDE, "a\nb"], WINDOWS)).toThrow("line break");
  });
});
