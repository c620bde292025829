import { join } from "node:path";
import { hasIndex, INDEX_FILE, makeIndexFolder } from "../../project/index-folder.ts";
import type { Workspace } from "../../project/workspace.ts";
import { openSqlite } from "../../runtime/sqlite.ts";
import type { Task } from "../../runtime/task.ts";
import { counted } from "../../runtime/wording.ts";
import { type Finding, fail, pass, warn } from "../../setup/checks.ts";
import { APPLICATION_ID, SCHEMA_VERSION, versionOf } from "../../store/schema.ts";
import { indexStatus } from "../status.ts";

export const REBUILD = "Run `probe clear`, then `probe index`";

/** Opening the index as a project would replace a bad one, and a diagnosis should leave it as it is. */
function faultIn(path: string): Finding | undefined {
  using db = openSqlite(path, { readonly: true });
  db.run("PRAGMA busy_timeout = 10000");
  const answer = (pragma: string) => db.query(`PRAGMA ${pragma}`).values()[0]?.[0];
  if (answer("application_id") !== APPLICATION_ID) {
    return warn(`${path} was not written by this probe`, "Run `probe index`, which replaces it");
  }
  if (versionOf(db) > SCHEMA_VERSION)
    return fail(`${path} is from a newer probe`, "Upgrade probe, or delete that file");
  const verdict = answer("quick_check(1)");
  return verdict === "ok" ? undefined : fail(`${path} is damaged: ${verdict}`, REBUILD);
}

export async function indexFinding(workspace: Workspace, task: Task): Promise<Finding> {
  const { root } = workspace.options;
  if (root === null) return pass("no project here");
  if (!hasIndex(root)) return pass(`none yet in ${root}; the first search makes it`);
  const fault = faultIn(join(makeIndexFolder(root).folder, INDEX_FILE));
  if (fault) return fault;
  const found = await workspace.project().use((project) => indexStatus(project, task));
  const size = `${counted(found.total_files, "file")}, ${counted(found.total_chunks, "chunk")}`;
  if (found.warnings.length > 0)
    return warn(`${size}. ${found.warnings.join(" ")}`, "Put that right, then run `probe index`");
  if (found.failed_embeddings > 0) {
    return warn(`${size}; the model refused ${found.failed_embeddings}`, "Run `probe index`, which tries them again");
  }
  return pass(found.pending_embeddings > 0 ? `${size}, ${found.pending_embeddings} yet to be embedded` : size);
}
