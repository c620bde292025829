import type { list } from "../../operations/list.ts";
import { counted } from "../../runtime/wording.ts";
import { notify } from "../terminal/notices.ts";
import { oneLine, style, table } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof list> = {
  render({ files }, { skipped }) {
    if (files.length === 0)
      notify(
        "info",
        skipped
          ? "Nothing is skipped"
          : "The index is empty; `probe index` fills it, and `probe list --skipped` shows what is left out",
      );
    const details = (entry: (typeof files)[number]) =>
      "reason" in entry
        ? [entry.reason]
        : [entry.type ?? "", counted(entry.chunks, "chunk"), entry.source ?? entry.notice ?? ""];
    return table(
      files.map((entry) => [oneLine(entry.file), ...details(entry).map((detail) => style.dim(oneLine(detail)))]),
    );
  },
};
