/** Gets a search its vectors, or says why it must do without. */
import { type Backlog, dropVectorsOfOtherSize, isSmall, workBacklog } from "../indexing/backlog.ts";
import { describeFailure } from "../runtime/cures.ts";
import { ProbeError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { counted } from "../runtime/wording.ts";
import type { Retrieval } from "../search/candidates/candidates.ts";
import { embeddingCounts } from "../store/embeddings.ts";
import { getFact, setFact } from "../store/facts.ts";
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

/** Code is embedded as plain words for a local model, so identifiers in the query must be too. */
function queryText(query: string, { embedder }: Backlog): string {
  if (!embedder.local) return query;
  return query.replace(/\w+/g, (word) => (partsOf(word).length > 1 ? plainWords(word) : word));
}

/** Embeds a small backlog, then the query. Undefined if no chunk has a vector, or the model fails. */
async function queryVector(
  backlog: Backlog,
  query: string,
  warnings: string[],
  task: Task,
): Promise<Float32Array | undefined> {
  const { store, embedder, provider } = backlog;
  try {
    noteModelChange(backlog, warnings);
    return await withTimeout(provider, task, async (limited) => {
      if (embeddingCounts(store, embedder.identity).pending > 0 && isSmall(backlog))
        await workBacklog(backlog, "in this process", limited);
      if (embeddingCounts(store, embedder.identity).embedded === 0) return undefined;
      const vector = await embedder.embedQuery(queryText(query, backlog), limited);
      if (!dropVectorsOfOtherSize(backlog, vector)) return vector;
      warnings.push(
        `The model behind ${embedder.identity} changed its dimensions, so everything is being embedded again`,
      );
      return undefined;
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
  { backlog, warnings }: Pick<OpenProject, "backlog" | "warnings">,
  mode: Mode,
  query: string,
  task: Task,
): Promise<Pick<Retrieval, "byKeyword" | "byMeaning">> {
  const vector = backlog && mode !== "keyword" ? await queryVector(backlog, query, warnings, task) : undefined;
  task.signal?.throwIfAborted();
  const byMeaning = backlog && vector && { index: sqliteVectorIndex(backlog.store, backlog.embedder.identity), vector };
  return { byKeyword: mode !== "vector" || !byMeaning, byMeaning: byMeaning ?? undefined };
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
