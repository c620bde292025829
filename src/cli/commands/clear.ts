import { clear } from "../../operations/clear.ts";
import { counted } from "../../runtime/wording.ts";
import { defineCommand } from "../command.ts";

export const command = defineCommand({
  ...clear,
  render: ({ files_removed }) =>
    `Dropped the index of ${counted(files_removed, "file")}. Settings and ingested text are kept.`,
});
