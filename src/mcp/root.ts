import { fileURLToPath } from "node:url";
import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { findRoot } from "../project/root.ts";

const ROOTS_TIMEOUT_MS = 2000;

async function clientRoot(server: Server): Promise<string | undefined> {
  if (!server.getClientCapabilities()?.roots) return undefined;
  try {
    const uri = (await server.listRoots(undefined, { timeout: ROOTS_TIMEOUT_MS })).roots[0]?.uri;
    return uri && fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** No one signal names the project in every client, so each is tried in turn. */
export async function discoverRoot(server: Server): Promise<string | null> {
  return findRoot(process.env.CLAUDE_PROJECT_DIR || (await clientRoot(server)) || process.cwd());
}
