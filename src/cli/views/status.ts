import type { status } from "../../operations/status.ts";
import { counted } from "../../runtime/wording.ts";
import { oneLine, style, table } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof status> = {
  render(result) {
    const { store } = result;
    const { added, changed, removed } = result.stale;
    const types = Object.entries(result.file_types)
      .map(([type, count]) => `${count} ${type}`)
      .join(", ");
    const embeddings = `${result.pending_embeddings} pending${result.embedding_now ? " (under way)" : ""}, ${result.failed_embeddings} failed`;
    const rows = {
      Root: result.root,
      Files: `${result.total_files}${types && ` (${types})`}`,
      Index: `${counted(result.total_chunks, "chunk")}, ${(result.index_bytes / 1e6).toFixed(1)} MB`,
      "Last indexed": result.last_indexed ?? "never; any search does it",
      Freshness:
        added + changed + removed === 0
          ? "up to date"
          : `${added} new, ${changed} changed, ${removed} gone; the next search takes them in`,
      Embedding: result.providers.embedding === "none" ? "none" : `${result.providers.embedding}: ${embeddings}`,
      ...(store.name === "postgres" && {
        "Team store": [
          store.server,
          store.state,
          `namespace ${store.namespace}`,
          store.vectors !== null && counted(store.vectors, "vector"),
          `${store.search} search`,
        ]
          .filter(Boolean)
          .join(", "),
      }),
      Reranker: result.providers.reranker,
      "Language model": result.providers.llm,
    };
    return table(Object.entries(rows).map(([name, value]) => [style.dim(name), oneLine(value)]));
  },
};
