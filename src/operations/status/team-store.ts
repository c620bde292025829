/** What `status` and `doctor` say of the team store. Looking changes nothing there. */
import { namespaceOf, sharedModelName } from "../../project/team.ts";
import { messageOf } from "../../runtime/errors.ts";
import type { Settings } from "../../settings/schema.ts";
import { type Pace, Server } from "../../store/postgres/server.ts";
import { Space } from "../../store/postgres/space.ts";

export interface TeamStoreReport {
  name: "postgres";
  /** Host and database, with no user or password. */
  server: string | null;
  namespace: string;
  search: Settings["store"]["search"];
  state: "writable" | "read-only" | "not set up" | "unavailable";
  /** In this namespace, of the model in use. */
  vectors: number | null;
  error?: string;
}

export async function reportTeamStore(
  url: string,
  root: string | null,
  settings: Settings,
  pace: Pace,
): Promise<TeamStoreReport> {
  const namespace = root === null ? (settings.store.namespace ?? "default") : await namespaceOf(root, settings);
  const { search } = settings.store;
  const report: TeamStoreReport = {
    name: "postgres",
    server: null,
    namespace,
    search,
    state: "unavailable",
    vectors: null,
  };
  try {
    const server = new Server(url, pace);
    report.server = server.address.label;
    if (!(await server.isSetUp())) return { ...report, state: "not set up" };
    const vectors = await new Space(server, namespace, sharedModelName(settings.providers.embedding)).count();
    return { ...report, state: server.isWritable ? "writable" : "read-only", vectors };
  } catch (error) {
    return { ...report, error: messageOf(error) };
  }
}
