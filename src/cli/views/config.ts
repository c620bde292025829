import type { config } from "../../operations/config.ts";
import { notify } from "../terminal/notices.ts";
import { oneLine, style, table } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

function shown(value: unknown): string {
  return oneLine(typeof value === "string" ? value : JSON.stringify(value));
}

export const view: ViewOf<typeof config> = {
  render({ settings, written, value }, { action }) {
    if (written) notify("info", `Wrote ${written}`);
    if (action === "get" && value !== undefined) return value === null ? "" : shown(value);
    return table(settings.map(({ key, value, origin }) => [key, shown(value), style.dim(oneLine(origin))]));
  },
};
