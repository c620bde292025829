import { config } from "../../operations/config.ts";
import { defineCommand } from "../command.ts";
import { notify } from "../terminal/notices.ts";
import { oneLine, style, table } from "../terminal/style.ts";

function shown(value: unknown): string {
  return oneLine(typeof value === "string" ? value : JSON.stringify(value));
}

export const command = defineCommand({
  ...config,
  positionals: ["action", "key", "value"],
  render({ settings, written, value }, { action }) {
    if (written) notify("info", `Wrote ${written}`);
    if (action === "get" && value !== undefined) return value === null ? "" : shown(value);
    return table(settings.map(({ key, value, origin }) => [key, shown(value), style.dim(oneLine(origin))]));
  },
});
