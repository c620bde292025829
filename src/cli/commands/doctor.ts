import { doctor } from "../../operations/doctor.ts";
import { defineCommand } from "../command.ts";
import { CODEX_FLAGS } from "../flags/clients.ts";
import { oneLine, style, table } from "../terminal/style.ts";

const COLORS = { PASS: style.green, WARN: style.yellow, FAIL: style.red };

export const command = defineCommand({
  ...doctor,
  flags: CODEX_FLAGS,
  render: ({ checks }) =>
    table(
      checks.flatMap(({ status, name, detail, fix }) => [
        [COLORS[status](status), name, oneLine(detail)],
        ...(fix ? [["", "", style.bold(oneLine(fix))]] : []),
      ]),
    ),
  failed: ({ status }) => status === "FAIL",
});
