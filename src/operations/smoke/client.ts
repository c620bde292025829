import { Client as McpClient } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { CallToolResultSchema } from "@modelcontextprotocol/sdk/types.js";
import { messageOf, ProbeError } from "../../runtime/errors.ts";
import { VERSION } from "../../runtime/version.ts";
import type { Client } from "../../setup/clients/types.ts";

/** A hit as a JSON reply shows it, or as a text reply does: an entry may ask for either. */
const HIT = /"start_line"|^\S[^\n]*:\d+(-\d+)?(\s|$)/m;

/** Starts the server from the client's own entry, with as bare an environment as clients give, and searches. */
export async function searchAsClient(client: Client, root: string, query: string): Promise<void> {
  const entry = client.entry();
  const cure = `run \`probe install --client ${client.name} --force\``;
  if (!entry?.command) throw new ProbeError(`probe is not registered with ${client.title}; ${cure}`);
  const env = Object.fromEntries(Object.entries(entry.env ?? {}).map(([name, value]) => [name, String(value)]));
  const args = [...(entry.args ?? []), "--root", root];
  const mcp = new McpClient({ name: "probe smoke", version: VERSION });
  try {
    await mcp.connect(new StdioClientTransport({ command: entry.command, args, env, stderr: "ignore" }));
    const reply = CallToolResultSchema.parse(await mcp.callTool({ name: "probe_search", arguments: { query } }));
    const text = reply.content.map((block) => (block.type === "text" ? block.text : "")).join("\n");
    if (reply.isError || !HIT.test(text)) throw new Error(`its search gave ${text}`);
  } catch (error) {
    throw new ProbeError(`The server that ${client.title} starts does not work (${messageOf(error)}); ${cure}`);
  } finally {
    await mcp.close();
  }
}
