import { answerQuestion, ask } from "../../operations/ask.ts";
import { renderHits } from "../terminal/hits.ts";
import { location, notifyRefresh } from "../terminal/locations.ts";
import { STDOUT, write } from "../terminal/output.ts";
import { clearProgress } from "../terminal/progress.ts";
import { harmless, oneLine, style } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof ask> = {
  async interact(workspace, input, task) {
    if (input.json) return ask.run(workspace, input, task);
    let hasBegun = false;
    try {
      return await answerQuestion(workspace, input, task, (text) => {
        clearProgress();
        hasBegun = true;
        write(STDOUT, harmless(text.replaceAll("\r", "")));
      });
    } finally {
      if (hasBegun) write(STDOUT, "\n");
    }
  },
  render(result, _, workspace) {
    notifyRefresh(result.refreshed);
    if (result.answer === null) {
      return [renderHits(workspace, result.question, result.passages), result.message].filter(Boolean).join("\n\n");
    }
    const sources = result.sources.map((source) =>
      [
        `[${source.number}]`,
        source.project && oneLine(`[${source.project}]`),
        source.source ? style.cyan(oneLine(source.source)) : location(workspace, source, source.start_line),
        source.page && `p. ${source.page}`,
        style.dim(oneLine(source.symbol ?? source.header_path ?? "")),
      ]
        .filter(Boolean)
        .join("  "),
    );
    return `\n${style.bold("Sources")}\n${sources.join("\n")}`;
  },
};
