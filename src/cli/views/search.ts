import type { search } from "../../operations/search.ts";
import { counted } from "../../runtime/wording.ts";
import { renderHits, renderVimgrep } from "../terminal/hits.ts";
import { notifyRefresh, pathOf } from "../terminal/locations.ts";
import { notify } from "../terminal/notices.ts";
import { STDOUT, write } from "../terminal/output.ts";
import { oneLine, style } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof search> = {
  render(result, { files, vimgrep, names, null: zero }, workspace) {
    const { results, total_matches } = result;
    notifyRefresh(result.refreshed);
    const corrections = Object.entries(result.corrected ?? {});
    for (const [typed, meant] of corrections) notify("info", `Searched for ${meant} instead of ${typed}`);
    const query = [result.query, ...corrections.map(([, meant]) => meant)].join(" ");
    if (vimgrep) return renderVimgrep(workspace, query, results);
    if (names || zero) {
      const paths = [...new Set(results.map((hit) => pathOf(workspace, hit)))];
      if (zero) write(STDOUT, paths.map((path) => `${path}\0`).join(""));
      return zero ? "" : paths.map(oneLine).join("\n");
    }
    const hits = renderHits(workspace, query, results);
    const footer = [
      results.length > 0 ? counted(results.length, "result") : "No results",
      total_matches && counted(total_matches, "matching line"),
      !files && result.total_tokens > 0 && counted(result.total_tokens, "token"),
      result.threshold_lowered && `--min-score lowered to ${result.threshold_used}`,
      `${counted(result.sources_searched, "file")} searched`,
      `${Math.round(result.elapsed_seconds * 1000)} ms`,
    ];
    return files && hits ? hits : `${hits && `${hits}\n\n`}${style.dim(footer.filter(Boolean).join(" · "))}`;
  },
};
