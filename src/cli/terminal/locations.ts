import { join, relative } from "node:path";
import type { RefreshReport } from "../../project/refresh.ts";
import type { Workspace } from "../../project/workspace.ts";
import { notify } from "./notices.ts";
import { oneLine, style } from "./style.ts";

type Place = { file: string; project?: string };

/** From the working directory, which is what lets a terminal open it on a click. */
export function pathOf(workspace: Workspace, place: Place): string {
  const { root } = workspace.options;
  const own = (place.project === undefined ? undefined : workspace.registered().get(place.project)) ?? root ?? "";
  const absolute = join(own, place.file);
  const isNear = own === root && workspace.baseOf(own) === process.cwd();
  return isNear ? relative(process.cwd(), absolute) : place.project === undefined ? place.file : absolute;
}

export function location(workspace: Workspace, place: Place, line?: number): string {
  return style.cyan(oneLine(pathOf(workspace, place)) + (line === undefined ? "" : `:${line}`));
}

/** Says what a refresh changed, if anything. */
export function notifyRefresh({
  added,
  changed,
  removed,
  elapsed_ms,
}: Omit<RefreshReport, "elapsed_ms"> & { elapsed_ms?: number }): void {
  const time = elapsed_ms === undefined ? "" : ` (${elapsed_ms}ms)`;
  if (added + changed + removed > 0) notify("info", `Refreshed: +${added} ±${changed} -${removed}${time}`);
}
