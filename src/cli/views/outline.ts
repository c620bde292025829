import type { outline } from "../../operations/outline.ts";
import { outlineText } from "../../operations/text/outline.ts";
import { harmless, oneLine, style } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof outline> = {
  render: (result) =>
    harmless(outlineText(result, oneLine)).replace(/^(?:(\S.*)|( +[\d-]+))/gm, (line, file) =>
      file ? style.bold(line) : style.dim(line),
    ),
};
