import { type WatchListener, type watch, watchProject } from "../../operations/watch.ts";
import { describeFailure } from "../../runtime/cures.ts";
import { notifyRefresh } from "../terminal/locations.ts";
import { notify } from "../terminal/notices.ts";
import type { ViewOf } from "../view.ts";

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
