import { existsSync, lstatSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Asker } from "../runtime/asker.ts";
import { messageOf, ProbeError } from "../runtime/errors.ts";
import type { CodexOptions } from "./clients/codex.ts";
import { allClients, namedClients } from "./clients/index.ts";
import { removePlugin } from "./plugin.ts";

export interface UninstallRequest {
  clients: string[];
  /** The project whose `.probe/` is to be deleted. */
  purgeRoot: string | null;
  force: boolean;
  codex: CodexOptions;
}

export interface UninstallReport {
  removed: { client: string; title: string }[];
  /** One client's fault does not keep probe in the others. */
  failed: { client: string; error: string }[];
  purged: string | null;
}

/** Everything else in the folder can be made again. */
async function mayPurge(folder: string, force: boolean, asker?: Asker): Promise<boolean> {
  if (!lstatSync(folder, { throwIfNoEntry: false })) return false;
  const ingested = join(folder, "ingested");
  if (force || !existsSync(ingested) || readdirSync(ingested).length === 0) return true;
  const warning = `${ingested} holds ingested text that may exist nowhere else`;
  if (!asker) throw new ProbeError(`${warning}; move it, or add --force to delete it too`);
  return asker.confirm(`${warning}. Delete it?`, false);
}

export async function uninstall(request: UninstallRequest, asker?: Asker): Promise<UninstallReport> {
  const clients = namedClients(request.clients, allClients(request.codex), (client) => existsSync(client.file));
  const folder = request.purgeRoot && join(request.purgeRoot, ".probe");
  const purged = folder && (await mayPurge(folder, request.force, asker)) ? folder : null;
  const report: UninstallReport = { removed: [], failed: [], purged };
  for (const client of clients) {
    try {
      const found = [await client.unregister(), await removePlugin(client)];
      if (found.includes(true)) report.removed.push({ client: client.name, title: client.title });
    } catch (error) {
      report.failed.push({ client: client.name, error: messageOf(error) });
    }
  }
  if (purged) rmSync(purged, { recursive: true, force: true });
  return report;
}
