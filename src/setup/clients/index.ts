import { join } from "node:path";
import { configHome, homeFolder } from "../../runtime/folders.ts";
import { claudeClient } from "./claude.ts";
import { type CodexOptions, codexClient } from "./codex.ts";
import { jsonFileClient } from "./json-file.ts";
import type { Client } from "./types.ts";

export const CLIENT_NAMES = ["claude", "codex", "cursor", "vscode", "claude-desktop", "gemini", "both", "all"] as const;

/** Where desktop applications keep their settings. */
function applicationsFolder(): string {
  if (process.platform === "darwin") return join(homeFolder(), "Library/Application Support");
  if (process.platform === "win32") return process.env.APPDATA || join(homeFolder(), "AppData/Roaming");
  return configHome();
}

export function allClients(codex: CodexOptions = {}): Client[] {
  return [
    claudeClient(),
    codexClient(codex),
    jsonFileClient({
      name: "cursor",
      title: "Cursor",
      file: join(homeFolder(), ".cursor/mcp.json"),
      serversKey: "mcpServers",
      program: "cursor",
    }),
    jsonFileClient({
      name: "vscode",
      title: "VS Code",
      file: join(applicationsFolder(), "Code/User/mcp.json"),
      serversKey: "servers",
      program: "code",
      fields: { type: "stdio" },
    }),
    jsonFileClient({
      name: "claude-desktop",
      title: "Claude Desktop",
      file: join(applicationsFolder(), "Claude/claude_desktop_config.json"),
      serversKey: "mcpServers",
    }),
    jsonFileClient({
      name: "gemini",
      title: "Gemini CLI",
      file: join(homeFolder(), ".gemini/settings.json"),
      serversKey: "mcpServers",
      program: "gemini",
    }),
  ];
}

/** The clients that `--client` names: by default Claude Code. `both` is Claude Code and Codex. */
export function namedClients(names: string[], clients: Client[], inAll: (client: Client) => boolean): Client[] {
  const wanted = (names.length > 0 ? names : ["claude"]).flatMap((n) => (n === "both" ? ["claude", "codex"] : [n]));
  return clients.filter((client) => wanted.includes(client.name) || (wanted.includes("all") && inAll(client)));
}
