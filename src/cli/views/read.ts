import type { read } from "../../operations/read.ts";
import { numbered } from "../../operations/text/lines.ts";
import { harmless } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof read> = {
  render: ({ content, start_line }, { line_numbers }) =>
    harmless(line_numbers && content ? numbered(content, start_line) : content),
};
