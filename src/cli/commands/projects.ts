import { projects } from "../../operations/projects.ts";
import { defineCommand } from "../command.ts";
import { oneLine, style, table } from "../terminal/style.ts";

export const command = defineCommand({
  ...projects,
  positionals: ["action", "target"],
  flags: { name: { hint: "NAME" } },
  render: (result) =>
    table(
      result.projects.map(({ name, root, exists }) => [
        oneLine(name),
        oneLine(root),
        exists ? "" : style.yellow("gone"),
      ]),
    ) || "No project is registered; `probe projects add DIR` adds one",
});
