/** Brings an index and the team store in line, whatever happened to either since they last met. */
import type { Task } from "../../runtime/task.ts";
import { embeddingCounts } from "../../store/embeddings.ts";
import { linkedVectors } from "../../store/held-vectors.ts";
import { allRemote, unmarkRemote } from "../../store/remote-embeddings.ts";
import { cameWithRepository } from "./provenance.ts";
import { Sharing, teamOf } from "./sharing.ts";
import type { Backlog } from "./types.ts";

/** Publishes what the server lacks, makes pending what it has dropped, and tells it that the rest is in use. */
export async function syncIfNeeded(backlog: Backlog, task: Task): Promise<void> {
  const { store, embedder } = backlog;
  const team = teamOf(backlog);
  if (!team?.needsSync || team.pace === "search" || !store.isCurrent()) return;
  team.needsSync = false;
  const sharing = new Sharing(backlog, team);
  if (!(await team.isWritable()) && !sharing.isRemote) return;

  const total = embeddingCounts(store, embedder.identity).embedded;
  let done = 0;
  async function find(chunks: { hash: string }[]) {
    task.signal?.throwIfAborted();
    task.progress?.({ label: "Syncing with the team store", done, total, unit: "chunks" });
    done += chunks.length;
    return sharing.find(
      chunks.map(({ hash }) => hash),
      false,
    );
  }

  for (const chunks of allRemote(store, embedder.identity)) {
    const found = await find(chunks);
    if (!found) return;
    const dropped = chunks.flatMap(({ hash }) => (found.has(hash) ? [] : hash));
    unmarkRemote(store, embedder.identity, dropped);
  }
  if (cameWithRepository(store)) {
    team.options.warnings.push(`The vectors in ${store.path} are not published, as git tracks it; remove it from git`);
    return;
  }
  for (const chunks of linkedVectors(store, embedder.identity)) {
    const found = await find(chunks);
    if (!found) break;
    const { held = [], lacking = [] } = Object.groupBy(chunks, ({ hash }) => (found.has(hash) ? "held" : "lacking"));
    sharing.move(held, held[0]?.vector.length ?? 0);
    await sharing.publish(lacking);
  }
  await sharing.finish();
}
