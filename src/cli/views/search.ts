import type { search } from "../../operations/search.ts";
import { counted } from "../../runtime/wording.ts";
import { renderHits } from "../terminal/hits.ts";
import { notifyRefresh } from "../terminal/locations.ts";
import { style } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof search> = {
  render(result, { files }, workspace) {
    notifyRefresh(result.refreshed);
    const hits = renderHits(workspace, result.query, result.results);
    const footer = [
      result.results.length > 0 ? counted(result.results.length, "result") : "No results",
      !files && result.total_tokens > 0 && counted(result.total_tokens, "token"),
      "threshold_lowered" in result && result.threshold_lowered && `--min-score lowered to ${result.threshold_used}`,
      `${counted(result.sources_searched, "file")} searched`,
      `${Math.round(result.elapsed_seconds * 1000)} ms`,
    ];
    return files && hits ? hits : `${hits && `${hits}\n\n`}${style.dim(footer.filter(Boolean).join(" · "))}`;
  },
};
