import type { smoke } from "../../operations/smoke.ts";
import { oneLine, style } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof smoke> = {
  render: ({ passed, error, temp_project_kept, project_path }) =>
    [
      ...passed.map((step) => `${style.green("PASS")}  ${step}`),
      ...(error ? [`${style.red("FAIL")}  ${oneLine(error)}`, "`probe doctor` may name the cause."] : []),
      ...(temp_project_kept ? [`Kept ${oneLine(project_path)}`] : []),
    ].join("\n"),
};
