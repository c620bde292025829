import { claudeClient } from "./claude.ts";
import { type CodexOptions, codexClient } from "./codex.ts";
import { type Host, thisHost } from "./host.ts";
import { JSON_CLIENTS } from "./json-clients.ts";
import { jsonFileClient } from "./json-file.ts";
import type { Client } from "./types.ts";

// biome-ignore format: the clients, then the names for several
export const CLIENT_NAMES = [
  "claude", "codex", "cursor", "vscode", "claude-desktop", "gemini", "opencode", "zed", "windsurf", "cline", "copilot",
  "both", "all",
] as const;

export function allClients(codex: CodexOptions = {}, host: Host = thisHost()): Client[] {
  return [claudeClient(host), codexClient(codex, host), ...JSON_CLIENTS.map((client) => jsonFileClient(client(host)))];
}

/** The clients that `--client` names: by default Claude Code. `both` is Claude Code and Codex. */
export function namedClients(names: string[], clients: Client[], inAll: (client: Client) => boolean): Client[] {
  const wanted = (names.length > 0 ? names : ["claude"]).flatMap((n) => (n === "both" ? ["claude", "codex"] : [n]));
  return clients.filter((client) => wanted.includes(client.name) || (wanted.includes("all") && inAll(client)));
}
