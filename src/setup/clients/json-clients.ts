/** The clients that are set up by editing JSON: where each keeps its files, and how it spells an entry. */
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { applicationsFolder, type Host, xdgConfigFolder } from "./host.ts";
import type { JsonClient } from "./json-file.ts";

/** What Copilot, in VS Code or at the shell, calls reading, searching and all of probe's tools. */
const COPILOT_TOOLS = { tools: ["read", "search", "probe/*"] };

function cursor({ home }: Host): JsonClient {
  return {
    name: "cursor",
    title: "Cursor",
    files: [join(home, ".cursor/mcp.json")],
    program: "cursor",
    instructions: "project",
    subagent: { folder: join(home, ".cursor/agents"), extension: "md", fields: { readonly: true } },
  };
}

function vscode(host: Host): JsonClient {
  const folder = join(applicationsFolder(host), "Code/User");
  return {
    name: "vscode",
    title: "VS Code",
    files: [join(folder, "mcp.json")],
    serversKey: "servers",
    program: "code",
    fields: { type: "stdio" },
    instructions: "project",
    subagent: { folder: join(folder, "prompts"), extension: "agent.md", fields: COPILOT_TOOLS },
  };
}

/**
 * Windows gives the MSIX build a private copy of its settings in its package's folder, and shows it the usual file only
 * while there is no such copy. Making one would hide the user's other servers.
 */
function claudeDesktop(host: Host): JsonClient {
  const settings = "Claude/claude_desktop_config.json";
  const usual = join(applicationsFolder(host), settings);
  const packages = join(host.env.LOCALAPPDATA || join(host.home, "AppData/Local"), "Packages");
  const names = host.platform === "win32" && existsSync(packages) ? readdirSync(packages) : [];
  const copies = names
    .filter((name) => name.startsWith("Claude_"))
    .map((name) => join(packages, name, "LocalCache/Roaming", settings));
  return {
    name: "claude-desktop",
    title: "Claude Desktop",
    files: [usual, ...copies],
    inUse: () => [
      ...copies.filter((copy) => existsSync(copy) || !existsSync(usual)),
      ...(existsSync(dirname(usual)) ? [usual] : []),
    ],
  };
}

function gemini({ home, env }: Host): JsonClient {
  const folder = join(env.GEMINI_CLI_HOME || home, ".gemini");
  const tools = ["mcp_probe_*", "read_file", "grep_search", "glob"];
  return {
    name: "gemini",
    title: "Gemini CLI",
    files: [join(folder, "settings.json")],
    holdsOtherSettings: true,
    program: "gemini",
    instructions: join(folder, "GEMINI.md"),
    subagent: { folder: join(folder, "agents"), extension: "md", fields: { tools } },
  };
}

function opencode(host: Host): JsonClient {
  const folder = host.env.OPENCODE_CONFIG_DIR || join(xdgConfigFolder(host), "opencode");
  const [usual, commented] = [join(folder, "opencode.json"), join(folder, "opencode.jsonc")];
  // It reads Claude Code's instructions only while it has none of its own, so making that file would hide them.
  const [own, claude] = [join(folder, "AGENTS.md"), join(host.home, ".claude/CLAUDE.md")];
  return {
    name: "opencode",
    title: "OpenCode",
    files: [usual, commented],
    // It merges both, and the one with comments wins.
    inUse: () => (existsSync(folder) ? [existsSync(commented) ? commented : usual] : []),
    holdsOtherSettings: true,
    serversKey: "mcp",
    program: "opencode",
    fields: { type: "local" },
    spelling: "command list",
    instructions: [own, claude].find(existsSync) ?? own,
    subagent: {
      folder: join(folder, "agents"),
      extension: "md",
      fields: { mode: "subagent", permission: { edit: "deny" } },
    },
  };
}

function zed(host: Host): JsonClient {
  const folder =
    host.platform === "darwin"
      ? join(host.home, ".config/zed")
      : join(applicationsFolder(host), host.platform === "win32" ? "Zed" : "zed");
  return {
    name: "zed",
    title: "Zed",
    files: [join(folder, "settings.json")],
    holdsOtherSettings: true,
    serversKey: "context_servers",
    instructions: join(folder, "AGENTS.md"),
  };
}

/** It is also sold as Devin Desktop, whose newer agent has a folder of its own. */
function windsurf(host: Host): JsonClient {
  const cascade = join(host.home, ".codeium/windsurf");
  const devin = join(host.platform === "win32" ? applicationsFolder(host) : join(host.home, ".config"), "devin");
  return {
    name: "windsurf",
    title: "Windsurf",
    files: [join(cascade, "mcp_config.json"), join(devin, "mcp_config.json")],
    program: "windsurf",
    instructions: existsSync(devin) ? join(devin, "AGENTS.md") : join(cascade, "memories/global_rules.md"),
  };
}

/** Its command and its editor extension share one file. Older extensions keep theirs in VS Code's folder. */
function cline(host: Host): JsonClient {
  const { home, env } = host;
  const folder = env.CLINE_DIR || join(home, ".cline");
  const settings = "settings/cline_mcp_settings.json";
  const shared = env.CLINE_MCP_SETTINGS_PATH || join(env.CLINE_DATA_DIR || join(folder, "data"), settings);
  const extension = join(applicationsFolder(host), "Code/User/globalStorage/saoudrizwan.claude-dev");
  const older = join(extension, settings);
  return {
    name: "cline",
    title: "Cline",
    files: [shared, older],
    inUse: () => (existsSync(extension) ? [shared, older] : [folder, shared].some(existsSync) ? [shared] : []),
    program: "cline",
    instructions: join(folder, "rules/probe.md"),
    subagent: { folder: join(folder, "agents"), extension: "yml", fields: {} },
  };
}

function copilot({ home, env }: Host): JsonClient {
  const folder = env.COPILOT_HOME || join(home, ".copilot");
  return {
    name: "copilot",
    title: "Copilot CLI",
    files: [join(folder, "mcp-config.json")],
    program: "copilot",
    fields: { type: "local" },
    defaults: { tools: ["*"] },
    instructions: join(folder, "copilot-instructions.md"),
    subagent: { folder: join(folder, "agents"), extension: "agent.md", fields: COPILOT_TOOLS },
  };
}

export const JSON_CLIENTS = [cursor, vscode, claudeDesktop, gemini, opencode, zed, windsurf, cline, copilot];
