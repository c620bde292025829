import * as z from "zod";
import { type WatchListener, watch } from "../../operations/watch.ts";
import { describeFailure } from "../../runtime/cures.ts";
import { defineCommand } from "../command.ts";
import { notifyRefresh } from "../terminal/locations.ts";
import { notify } from "../terminal/notices.ts";

export const command = defineCommand({
  input: z.object({}),
  run(workspace, _, task) {
    const { root } = workspace.project();
    const listener: WatchListener = {
      onReady: () => notify("info", `Watching ${root}; Ctrl-C stops`),
      onRefresh: notifyRefresh,
      onWarning: (warning) => notify("warn", warning),
      onFailure: (error) => notify("warn", `The refresh failed: ${describeFailure(error)}`),
    };
    return watch(root, listener, task);
  },
  render: () => "",
});
