import type { Reranker } from "../../models/types.ts";
import type { Task } from "../../runtime/task.ts";
import type { Hit } from "../reply/hit.ts";

/** How many of the best hits the reranker sees. */
export const RERANK_DEPTH = 20;

/**
 * A reranker reads only the passage. The first ranking knows about files and definitions too, so it keeps a say: the
 * larger one against the small local model, which was trained on web prose and misjudges code.
 */
const RERANKER_SHARE = { local: 0.25, hosted: 0.7 };

export async function rerank(reranker: Reranker, query: string, hits: Hit[], task: Task): Promise<Hit[]> {
  const texts = hits.map(
    (hit) => `${[hit.source ?? hit.file, hit.symbol ?? hit.header_path].join(" ")}\n${hit.content}`,
  );
  const relevance = await reranker.rerank(query, texts, task);
  const share = RERANKER_SHARE[reranker.local ? "local" : "hosted"];
  return hits
    .map((hit, index) => {
      const reranked = relevance[index] ?? 0;
      const score = share * reranked + (1 - share) * hit.score;
      return { ...hit, score, explain: { ...hit.explain, reranker: reranked } };
    })
    .sort((a, b) => b.score - a.score);
}
