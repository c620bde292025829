import { existsSync, lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Asker } from "../runtime/asker.ts";
import { messageOf, ProbeError } from "../runtime/errors.ts";
import { removeFolder } from "../runtime/remove-folder.ts";
import type { CodexOptions } from "./clients/codex.ts";
import { allClients, namedClients } from "./clients/index.ts";
import type { Client } from "./clients/types.ts";
import { mayHaveGuidance, removeGuidance } from "./guidance/guidance.ts";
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
  /** The files that probe's block was taken out of, and the subagents that were deleted. */
  guidance_removed: string[];
  /** Subagents that stay, because the user edited them. */
  guidance_kept: string[];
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
  const mayHaveProbe = (client: Client) => client.files.some(existsSync) || mayHaveGuidance(client);
  const clients = namedClients(request.clients, allClients(request.codex), mayHaveProbe);
  const folder = request.purgeRoot && join(request.purgeRoot, ".probe");
  const purged = folder && (await mayPurge(folder, request.force, asker)) ? folder : null;
  const report: UninstallReport = { removed: [], guidance_removed: [], guidance_kept: [], failed: [], purged };
  for (const client of clients) {
    const guidance = () => {
      const { removed, kept } = removeGuidance(client);
      report.guidance_removed.push(...removed);
      report.guidance_kept.push(...kept);
      return removed.length > 0;
    };
    let wasThere = false;
    for (const remove of [() => client.unregister(), () => removePlugin(client), guidance]) {
      try {
        if (await remove()) wasThere = true;
      } catch (error) {
        report.failed.push({ client: client.name, error: messageOf(error) });
      }
    }
    if (wasThere) report.removed.push({ client: client.name, title: client.title });
  }
  if (purged) removeFolder(purged);
  return report;
}
