import type { history } from "../../operations/history.ts";
import { renderHistory } from "../terminal/commits.ts";
import { notifyRefresh } from "../terminal/locations.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof history> = {
  render(result) {
    notifyRefresh(result.refreshed);
    return renderHistory(result);
  },
};
