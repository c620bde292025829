/** Which projects a client means. */
import { existsSync } from "node:fs";
import { isAbsolute, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import * as z from "zod";
import { realOrGiven } from "../files/read.ts";
import { findRoot } from "../project/root.ts";
import type { Workspace, WorkspaceOptions } from "../project/workspace.ts";

const ROOTS_TIMEOUT_MS = 2000;

/** The SDK's own schema refuses the whole list if one root is a bare path, as some clients send. */
const Roots = z.object({ roots: z.array(z.object({ uri: z.string().catch("") })) });

/** The folder that a root names, if it is on this machine. */
export function folderOfRoot(uri: string, platform: string = process.platform): string | undefined {
  if (!/^file:/i.test(uri))
    return (platform === "win32" ? /^([A-Za-z]:[/\\]|\\\\)/ : /^\//).test(uri) ? uri : undefined;
  try {
    // Some clients put a path after `file://` as it is, with its `#`, `%` or `C:\`.
    const unescaped = uri.replace(/^file:\/\//i, "");
    if (folderOfRoot(unescaped, platform) && /[#?%\\]/.test(unescaped) && existsSync(unescaped)) return unescaped;
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

async function clientFolders(server: Server): Promise<string[]> {
  if (!server.getClientCapabilities()?.roots) return [];
  try {
    const { roots } = await server.request({ method: "roots/list" }, Roots, { timeout: ROOTS_TIMEOUT_MS });
    return roots.flatMap(({ uri }) => folderOfRoot(uri) ?? []);
  } catch {
    return [];
  }
}

/** No one signal names the project in every client, so each is tried in turn. */
export async function discoverRoots(
  server: Server,
): Promise<Pick<WorkspaceOptions, "root" | "startFolder" | "otherRoots">> {
  const folders = await clientFolders(server);
  const usable = folders.filter((folder) => findRoot(folder) !== null);
  const startFolder = process.env.CLAUDE_PROJECT_DIR || (usable[0] ?? folders[0] ?? process.cwd());
  const root = findRoot(startFolder);
  const roots = new Set(usable.flatMap((folder) => findRoot(folder) ?? []));
  return { root, startFolder, otherRoots: root !== null && roots.delete(root) ? [...roots] : [] };
}

function isAbsent(value: unknown): boolean {
  return value === undefined || value === null || value === "" || (Array.isArray(value) && value.length === 0);
}

/** With several roots open, a search that names no project covers them all, and a file is read from the one that has it. */
export function acrossRoots(
  workspace: Workspace,
  tool: string,
  input: Record<string, unknown>,
): Record<string, unknown> {
  const open = workspace.openInClient();
  if (open.length === 0) return input;
  if (tool === "probe_search")
    return isAbsent(input.projects) ? { ...input, projects: open.map(([name]) => name) } : input;
  const given = ["probe_read", "probe_outline"].includes(tool)
    ? input.file_path || input.path || input.file
    : input.file_path;
  if (typeof given !== "string" || !given || !isAbsent(input.project)) return input;
  const file = given.replace(/:\d+(-\d*)?$/, "");
  const has = (root: string) =>
    isAbsolute(file) ? realOrGiven(file).startsWith(root + sep) : existsSync(join(root, file));
  return { ...input, project: open.find(([, root]) => has(root))?.[0] ?? null };
}
