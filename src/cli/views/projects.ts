import type { projects } from "../../operations/projects.ts";
import { oneLine, style, table } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof projects> = {
  render: (result) =>
    table(
      result.projects.map(({ name, root, exists }) => [
        oneLine(name),
        oneLine(root),
        exists ? "" : style.yellow("gone"),
      ]),
    ) || "No project is registered; `probe projects add DIR` adds one",
};
