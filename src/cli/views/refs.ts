import type { references } from "../../operations/references.ts";
import { unresolvedNote } from "../../operations/text/navigation.ts";
import { counted } from "../../runtime/wording.ts";
import { heading, notFound } from "../terminal/definitions.ts";
import { location, notifyRefresh } from "../terminal/locations.ts";
import { oneLine, style } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof references> = {
  render(reply, { project }, workspace) {
    notifyRefresh(reply.refreshed);
    if (reply.total === 0 && reply.suggestions) return notFound("definition or use of", reply);
    const uses = reply.results.map(({ file, start_line, column, kind, symbol, text, uncertain }) => {
      const where = location(workspace, { file, project }, start_line) + style.cyan(`:${column}`);
      const what = `${kind}${uncertain ? "?" : ""}${symbol ? ` in ${oneLine(symbol)}` : ""}`;
      return `${where}  ${style.dim(what)}\n  ${oneLine(text)}`;
    });
    const unlisted = (reply.unlisted ?? []).map(({ file, count, uncertain }) => {
      const doubt = uncertain === count ? "?" : uncertain > 0 ? `, ${uncertain}?` : "";
      return `${location(workspace, { file, project })}  ${style.dim(`${count} more${doubt}`)}`;
    });
    const isUnsure = [...reply.results, ...(reply.unlisted ?? [])].some(({ uncertain }) => uncertain);
    const notes = [counted(reply.total, "reference"), isUnsure && "? matched by name alone", unresolvedNote(reply)];
    const meant = reply.definitions.map((definition) => heading(workspace, definition, project));
    const footer = style.dim(notes.filter(Boolean).join(" · "));
    return [meant.join("\n"), uses.join("\n"), unlisted.join("\n"), footer].filter(Boolean).join("\n\n");
  },
};
