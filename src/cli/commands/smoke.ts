import { smoke } from "../../operations/smoke.ts";
import { defineCommand } from "../command.ts";
import { CODEX_FLAGS } from "../flags/clients.ts";
import { oneLine, style } from "../terminal/style.ts";

export const command = defineCommand({
  ...smoke,
  flags: CODEX_FLAGS,
  render: ({ passed, error, temp_project_kept, project_path }) =>
    [
      ...passed.map((step) => `${style.green("PASS")}  ${step}`),
      ...(error ? [`${style.red("FAIL")}  ${oneLine(error)}`, "`probe doctor` may name the cause."] : []),
      ...(temp_project_kept ? [`Kept ${oneLine(project_path)}`] : []),
    ].join("\n"),
  failed: ({ status }) => status === "FAIL",
});
