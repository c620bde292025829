import type { remove } from "../../operations/remove.ts";
import { oneLine } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof remove> = {
  render: ({ source }) => `Removed ${oneLine(source)}`,
};
