import * as z from "zod";
import { namespaceOf, teamUrl } from "../project/team.ts";
import type { Workspace } from "../project/workspace.ts";
import { ProbeError, UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { loadSettings } from "../settings/load.ts";
import { TeamStoreFault } from "../store/postgres/faults.ts";
import { ADMINISTRATOR_SCRIPT } from "../store/postgres/schema.ts";
import { Server } from "../store/postgres/server.ts";
import { namespacesOf, prune } from "../store/postgres/upkeep.ts";
import { defineOperation } from "./operation.ts";

const SECONDS_IN: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

const input = z.object({
  action: z.enum(["prune", "schema"]).describe("Delete unused vectors, or print the script that makes the tables"),
  older_than: z
    .string()
    .regex(/^\d{1,5}[smhdw]$/, "must be a number with s, m, h, d or w, such as 90d")
    .optional()
    .describe("For prune: how long nobody must have used a vector, such as 90d"),
  all_namespaces: z.boolean().default(false).describe("For prune: not only this project's namespace"),
});

async function pruneStore(workspace: Workspace, { older_than, all_namespaces }: z.output<typeof input>, task: Task) {
  if (!older_than) throw new UsageError("Use it as: probe store prune --older-than 90d");
  const { root } = workspace.options;
  const { settings, warnings } = loadSettings(root);
  const url = teamUrl(settings);
  if (!url) throw new ProbeError("No team store is set; set PROBE_STORE_URL, or store.url in the user settings");
  if (root === null && !all_namespaces && settings.store.namespace === undefined)
    throw new UsageError(
      "There is no project here to give a namespace; set PROBE_STORE_NAMESPACE, or add --all-namespaces",
    );

  const server = new Server(url, "upkeep");
  if (!(await server.isSetUp())) return { rows_removed: 0, namespaces: [], warnings };
  if (!server.isWritable)
    throw new TeamStoreFault(server.address, "is read-only for this role; prune with one that has permission to write");
  const namespaces = all_namespaces ? await namespacesOf(server) : [await namespaceOf(root ?? "", settings)];
  const seconds = Number.parseInt(older_than, 10) * (SECONDS_IN[older_than.slice(-1)] ?? 0);
  let removed = 0;
  for (const namespace of namespaces) removed += await prune(server, namespace, seconds, task.signal);
  return { rows_removed: removed, namespaces, warnings };
}

export const store = defineOperation({
  input,
  run: async (workspace, input, task) =>
    input.action === "schema" ? { script: ADMINISTRATOR_SCRIPT } : await pruneStore(workspace, input, task),
  command: { positionals: ["action"], flags: { older_than: { hint: "AGE" } } },
});
