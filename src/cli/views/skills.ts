import type { skills } from "../../operations/skills.ts";
import { oneLine, table } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof skills> = {
  render: ({ skills }) => table(skills.map(({ outcome, file }) => [outcome, oneLine(file)])),
};
