import type { Refreshed } from "../../indexing/refresh.ts";
import { type WatchListener, type watch, watchProject } from "../../operations/watch.ts";
import { describeFailure } from "../../runtime/cures.ts";
import { notify } from "../terminal/notices.ts";
import type { ViewOf } from "../view.ts";

const SIGNS = { added: "+", changed: "±", removed: "-" };

function notifyRefresh({ added, changed, removed, examples, failures }: Refreshed): void {
  const rest = added + changed + removed - examples.length;
  const names =
    examples.map(({ path, change }) => SIGNS[change] + path).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
  if (examples.length > 0) notify("info", `Refreshed: +${added} ±${changed} -${removed} (${names})`);
  for (const { file, reason } of failures) notify("warn", `${file} is skipped: ${reason}`);
}

export const view: ViewOf<typeof watch> = {
  interact(workspace, _, task) {
    const { root } = workspace.project();
    const listener: WatchListener = {
      onReady: () => notify("info", `Watching ${root}; Ctrl-C stops`),
      onRefresh: notifyRefresh,
      onWarning: (warning) => notify("warn", warning),
      onFailure: (error) => notify("warn", `The refresh failed: ${describeFailure(error)}`),
    };
    return watchProject(root, listener, task);
  },
  render: () => "",
};
