import type { remove } from "../../operations/remove.ts";
import { counted } from "../../runtime/wording.ts";
import { oneLine } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof remove> = {
  render: ({ source, files_removed }) =>
    `Removed ${oneLine(source)}${files_removed > 1 ? ` (${counted(files_removed, "file")})` : ""}`,
};
