import { remove } from "../../operations/remove.ts";
import { defineCommand } from "../command.ts";
import { oneLine } from "../terminal/style.ts";

export const command = defineCommand({
  ...remove,
  positionals: ["source"],
  render: ({ source }) => `Removed ${oneLine(source)}`,
});
