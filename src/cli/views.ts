import type { View } from "./view.ts";

/** How each command's result looks in a terminal. One that is missing here prints its JSON. */
export const VIEWS: Record<string, () => Promise<{ view: View }>> = {
  search: () => import("./views/search.ts"),
  read: () => import("./views/read.ts"),
  outline: () => import("./views/outline.ts"),
  def: () => import("./views/def.ts"),
  refs: () => import("./views/refs.ts"),
  calls: () => import("./views/calls.ts"),
  history: () => import("./views/history.ts"),
  ask: () => import("./views/ask.ts"),
  index: () => import("./views/index.ts"),
  status: () => import("./views/status.ts"),
  list: () => import("./views/list.ts"),
  ingest: () => import("./views/ingest.ts"),
  remove: () => import("./views/remove.ts"),
  clear: () => import("./views/clear.ts"),
  watch: () => import("./views/watch.ts"),
  init: () => import("./views/init.ts"),
  config: () => import("./views/config.ts"),
  projects: () => import("./views/projects.ts"),
  store: () => import("./views/store.ts"),
  install: () => import("./views/install.ts"),
  uninstall: () => import("./views/uninstall.ts"),
  skills: () => import("./views/skills.ts"),
  doctor: () => import("./views/doctor.ts"),
  smoke: () => import("./views/smoke.ts"),
};
