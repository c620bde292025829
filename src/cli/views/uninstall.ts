import type { uninstall } from "../../operations/uninstall.ts";
import { notify } from "../terminal/notices.ts";
import { harmless } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof uninstall> = {
  render({ removed, failed, purged, cache_bytes_removed }, { purge }) {
    for (const { error } of failed) notify("error", error);
    const lines = removed.map(({ title }) => `Removed probe from ${title}.`);
    if (removed.length + failed.length === 0) lines.push("probe was not registered.");
    if (purge) lines.push(purged ? `Deleted ${purged}` : "No .probe/ folder was deleted.");
    if (cache_bytes_removed > 0) lines.push("Emptied the vector cache.");
    return harmless(lines.join("\n"));
  },
};
