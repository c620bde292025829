import type { clear } from "../../operations/clear.ts";
import { counted } from "../../runtime/wording.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof clear> = {
  render: ({ files_removed }) =>
    `Dropped the index of ${counted(files_removed, "file")}. Settings and ingested text are kept.`,
};
