import type { store } from "../../operations/store.ts";
import { counted } from "../../runtime/wording.ts";
import { oneLine } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof store> = {
  render(result) {
    if ("script" in result) return result.script;
    const { rows_removed, namespaces } = result;
    const where = namespaces.length === 1 ? `the namespace ${namespaces[0]}` : counted(namespaces.length, "namespace");
    return oneLine(`Removed ${counted(rows_removed, "vector")} from ${where}.`);
  },
};
