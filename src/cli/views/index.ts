import type { index } from "../../operations/index.ts";
import { counted } from "../../runtime/wording.ts";
import { notify } from "../terminal/notices.ts";
import type { ViewOf } from "../view.ts";

const MOST_FAILURES_SHOWN = 10;

export const view: ViewOf<typeof index> = {
  render(result) {
    for (const { path, error } of result.failed_files.slice(0, MOST_FAILURES_SHOWN))
      notify("warn", `${path} is skipped: ${error}`);
    if (result.files_failed > MOST_FAILURES_SHOWN)
      notify("warn", `${result.files_failed} files are skipped; \`probe list --skipped\` shows them all`);
    const state = [
      `${counted(result.total_files, "file")} and ${counted(result.total_chunks, "chunk")} in the index`,
      result.vectors_reused > 0 && `${counted(result.vectors_reused, "vector")} reused`,
      result.pending_embeddings > 0 && `${counted(result.pending_embeddings, "embedding")} pending`,
      result.failed_embeddings > 0 && `${counted(result.failed_embeddings, "embedding")} failed`,
    ];
    return `Indexed ${counted(result.files_indexed, "file")} (${counted(result.chunks_created, "chunk")}). ${state.filter(Boolean).join(", ")}.`;
  },
};
