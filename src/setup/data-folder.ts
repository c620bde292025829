import { join } from "node:path";
import { homeFolder } from "../runtime/folders.ts";

/** For what clients' settings point to. It ignores XDG_DATA_HOME, so that `uninstall` finds it from any shell. */
export function dataFolder(): string {
  return join(homeFolder(), ".local/share/probe");
}
