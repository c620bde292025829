import type { doctor } from "../../operations/doctor.ts";
import { oneLine, style, table } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

const COLORS = { PASS: style.green, WARN: style.yellow, FAIL: style.red };

export const view: ViewOf<typeof doctor> = {
  render: ({ checks }) =>
    table(
      checks.flatMap(({ status, name, detail, fix }) => [
        [COLORS[status](status), name, oneLine(detail)],
        ...(fix ? [["", "", style.bold(oneLine(fix))]] : []),
      ]),
    ),
};
