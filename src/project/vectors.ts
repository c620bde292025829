/** Gets a search its vectors, or says why it must do without. */
import { wantFirst } from "../indexing/backlog/queue.ts";
import { reuseForSearch } from "../indexing/backlog/reuse.ts";
import { dropVectorsOfOtherSize } from "../indexing/backlog/run.ts";
import { teamOf } from "../indexing/backlog/sharing.ts";
import { type Backlog, isSmall, workBacklog } from "../indexing/backlog.ts";
import type { EmbedTask } from "../models/types.ts";
import { describeFailure } from "../runtime/cures.ts";
import { ProbeError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { counted } from "../runtime/wording.ts";
import type { Retrieval } from "../search/candidates/candidates.ts";
import { embeddingCounts } from "../store/embeddings.ts";
import { getFact, setFact } from "../store/facts.ts";
import { hasRemoteEmbeddings } from "../store/remote-embeddings.ts";
import { isDamage } from "../store/store.ts";
import { sqliteVectorIndex } from "../store/vector-index.ts";
import { partsOf, plainWords } from "../text/terms.ts";
import { withTimeout } from "./models.ts";
import type { OpenProject } from "./project.ts";

export function noteModelChange({ store, embedder }: Backlog, warnings: string[]): void {
  const last = getFact(store, "last_model");
  if (last === embedder.identity) return;
  if (last !== null)
    warnings.push(`The embedding model changed from ${last} to ${embedder.identity}; each keeps its own vectors`);
  setFact(store, "last_model", embedder.identity);
}

/** Where code is embedded as plain words, identifiers in the query must be too. */
function queryText(query: string, { embedder }: Backlog): string {
  if (!embedder.plainWords) return query;
  return query.replace(/\w+/g, (word) => (partsOf(word).length > 1 ? plainWords(word) : word));
}

/** A request that a search gives up on may still be paid for, so for this long searches then leave it to others. */
const SLOW_PROVIDER_MS = 600_000;

function isWorthTheWait(backlog: Backlog): boolean {
  const { store, embedder } = backlog;
  if (embeddingCounts(store, embedder.identity).pending === 0) return false;
  const wasSlow = !embedder.local && Date.now() - Number(getFact(store, "too_slow_at")) < SLOW_PROVIDER_MS;
  return !wasSlow && isSmall(backlog);
}

/** If it fails, the vectors that there are still serve, and `reportPending` tells of the rest. */
async function embedNow(backlog: Backlog, task: EmbedTask): Promise<void> {
  const { store, embedder } = backlog;
  try {
    await workBacklog(backlog, "in this process", task);
  } catch (error) {
    if (task.deadline?.aborted) setFact(store, "too_slow_at", String(Date.now()));
    if (isDamage(error) || embeddingCounts(store, embedder.identity).embedded === 0) throw error;
  }
}

/** Embeds the query, and a small backlog. Undefined if no chunk has a vector, or the model fails. */
async function queryVector(
  backlog: Backlog,
  query: string,
  warnings: string[],
  task: Task,
): Promise<Float32Array | undefined> {
  const { store, embedder, provider } = backlog;
  const hasVectors = () => embeddingCounts(store, embedder.identity).embedded > 0;
  try {
    noteModelChange(backlog, warnings);
    await reuseForSearch(backlog, task.signal);
    const embedsNow = isWorthTheWait(backlog);
    if (!embedsNow && !hasVectors()) return undefined;
    return await withTimeout(provider, task, async (limited) => {
      // The query goes first: it is the cheapest way to learn that a provider is down, and may be all that its limit allows.
      const vector = await embedder.embedQuery(queryText(query, backlog), limited);
      if (dropVectorsOfOtherSize(backlog, vector)) {
        warnings.push(
          `The model behind ${embedder.identity} changed its dimensions, so everything is being embedded again`,
        );
        return undefined;
      }
      if (embedsNow) await embedNow(backlog, limited);
      return hasVectors() ? vector : undefined;
    });
  } catch (error) {
    if (task.signal?.aborted || isDamage(error)) throw error;
    warnings.push(`Searched by keyword only: ${describeFailure(error)}`);
    return undefined;
  }
}

type Mode = "hybrid" | "keyword" | "vector";

/** Call it before refreshing, so that a search which cannot be done is refused before any work. */
export function checkMode({ backlog }: OpenProject, mode: Mode): void {
  if (mode === "vector" && !backlog)
    throw new ProbeError("Vector search needs a model, and providers.embedding is none; set one, or search by keyword");
}

/** What a search in this mode can match by. Without vectors, even a vector search falls back to keywords. */
export async function matchingFor(
  project: Pick<OpenProject, "backlog" | "warnings">,
  mode: Mode,
  query: string,
  task: Task,
): Promise<Pick<Retrieval, "byKeyword" | "byMeaning">> {
  const team = project.backlog ? teamOf(project.backlog)?.forSearch : undefined;
  const backlog = project.backlog && { ...project.backlog, team };
  const vector = backlog && mode !== "keyword" ? await queryVector(backlog, query, project.warnings, task) : undefined;
  task.signal?.throwIfAborted();
  if (!backlog || !vector) return { byKeyword: true, byMeaning: undefined };
  const { store, embedder } = backlog;
  if (!team || !hasRemoteEmbeddings(store))
    return { byKeyword: mode !== "vector", byMeaning: { index: sqliteVectorIndex(store, embedder.identity), vector } };
  const { serverVectorIndex } = await import("../store/server-index.ts");
  await team.attempt(() => {});
  return {
    /** The server may yet fail in the prefetch, and leave too few vectors to search by. */
    get byKeyword() {
      return mode !== "vector" || team.fault !== undefined;
    },
    byMeaning: { index: serverVectorIndex(store, embedder.identity, team), vector },
  };
}

/** Has the files of a search's hits, best first, embedded before all others. It does not wait for that. */
export function embedFirst({ backlog }: Pick<OpenProject, "backlog">, paths: string[]): void {
  if (!backlog || embeddingCounts(backlog.store, backlog.embedder.identity).pending === 0) return;
  try {
    wantFirst(backlog, [...new Set(paths)]);
  } catch (error) {
    // On a full disk, say, the order is not worth the answer.
    if (isDamage(error)) throw error;
  }
}

/** How many chunks only keywords can find. A search that misses them says so, and that `command` embeds them. */
export function reportPending({ backlog, settings, warnings }: OpenProject, mode: Mode, command: string): number {
  if (!backlog) return 0;
  const { store, embedder } = backlog;
  const { pending, failed } = embeddingCounts(store, embedder.identity);
  if (mode === "keyword") return pending;
  const error = getFact(store, "embedding_error");
  if (pending > 0 && !warnings.some((warning) => error && warning.includes(error))) {
    const cure = settings.index.background ? "embedding goes on in the background" : `\`${command}\` embeds them`;
    warnings.push(
      `Only keywords can find ${counted(pending, "chunk")} so far; ${error ? `embedding failed: ${error}` : cure}`,
    );
  }
  if (failed > 0)
    warnings.push(
      `The model refused ${counted(failed, "chunk")}, which only keywords can find; \`${command}\` tries again`,
    );
  return pending;
}
