import { teamUrl } from "../../project/team.ts";
import { counted } from "../../runtime/wording.ts";
import type { Settings } from "../../settings/schema.ts";
import { type Check, check, type Finding, fail, pass, warn } from "../../setup/checks.ts";
import { reportTeamStore } from "../status/team-store.ts";

const MEND_STORE = "Put that right, or set store.name to local; `probe config` shows where the store is set";

async function teamStoreFinding(url: string, root: string | null, settings: Settings): Promise<Finding> {
  const { server, namespace, search, state, vectors, error } = await reportTeamStore(url, root, settings, "indexing");
  if (error) return fail(error, MEND_STORE);
  if (state === "not set up")
    return warn(
      `${server} has no tables yet`,
      "Run `probe index` with a role that may make them, or give an administrator what `probe store schema` prints",
    );
  const detail = `${server}, ${state}, namespace ${namespace}: ${counted(vectors ?? 0, "vector")}, ${search} search`;
  if (state === "writable" || vectors) return pass(detail);
  return warn(detail, "Check that whoever publishes has the same store.namespace and providers.embedding");
}

/** None unless a team store is set. */
export async function teamStoreChecks(root: string | null, settings: Settings, network: boolean): Promise<Check[]> {
  const url = teamUrl(settings);
  if (!url) return [];
  const look = () => (network ? teamStoreFinding(url, root, settings) : pass("postgres, not tried"));
  return [await check("Team store", MEND_STORE, look)];
}
