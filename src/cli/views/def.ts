import type { definitions } from "../../operations/definitions.ts";
import { counted } from "../../runtime/wording.ts";
import { heading, notFound } from "../terminal/definitions.ts";
import { notifyRefresh } from "../terminal/locations.ts";
import { harmless, style } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof definitions> = {
  render(reply, { project }, workspace) {
    notifyRefresh(reply.refreshed);
    if (reply.total === 0) return notFound("definition of", reply);
    const blocks = reply.results.map((result) => {
      const title = heading(workspace, result, project) + (result.uncertain ? style.dim("  by name alone") : "");
      if (result.content !== undefined) return `${title}\n${harmless(result.content)}`;
      // Among several candidates, a comment's first paragraph is enough to choose by.
      const doc = reply.total > 1 ? result.doc?.split("\n\n")[0] : result.doc;
      const docLines = doc ? harmless(doc).split("\n") : [];
      const body = [harmless(result.signature), ...docLines.map(style.dim)].map((line) => `  ${line}`.trimEnd());
      return [title, ...body].join("\n");
    });
    return [...blocks, ...(reply.total > 1 ? [style.dim(counted(reply.total, "definition"))] : [])].join("\n\n");
  },
};
