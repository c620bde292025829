import { join } from "node:path";
import { UsageError } from "../../runtime/errors.ts";
import { configHome, homeFolder } from "../../runtime/folders.ts";
import { claudeClient } from "./claude.ts";
import { type CodexOptions, codexClient } from "./codex.ts";
import { jsonFileClient } from "./json-file.ts";
import type { Client } from "./types.ts";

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
  const known = clients.map(({ name }) => name);
  const unknown = wanted.find((name) => name !== "all" && !known.includes(name));
  if (unknown !== undefined) throw new UsageError(`There is no client "${unknown}"; use ${known.join(", ")} or all`);
  return clients.filter((client) => wanted.includes(client.name) || (wanted.includes("all") && inAll(client)));
}
