import { isBeingWorked } from "../../indexing/backlog.ts";
import { Freshness } from "../../indexing/freshness.ts";
import { selfCommand } from "../../runtime/self.ts";
import { backlogToWork, type IndexUpdater } from "./updater.ts";

/** Sweeps before the answer, and leaves embedding to a detached `probe index` that ends by itself. */
export function onDemandUpdater(): IndexUpdater {
  const freshness = new Freshness();
  return {
    freshness,
    refresh: (project, task) => freshness.ensure(project, task),
    embedLater(project) {
      if (!backlogToWork(project) || isBeingWorked(project.store)) return;
      const command = [...selfCommand(), "index", "--background", "--root", project.root];
      Bun.spawn(command, { detached: true, stdio: ["ignore", "ignore", "ignore"], windowsHide: true }).unref();
    },
    stopEmbedding() {},
    close() {},
  };
}
