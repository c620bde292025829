/** What `def`, `refs` and `calls` show alike. */
import type { Location } from "../../navigate/describe.ts";
import type { Reply } from "../../navigate/reply.ts";
import { unresolvedNote } from "../../operations/text/navigation.ts";
import type { Workspace } from "../../project/workspace.ts";
import { location } from "./locations.ts";
import { oneLine, style } from "./style.ts";

export function heading(workspace: Workspace, place: Location, project: string | undefined): string {
  const where = location(workspace, { file: place.file, project }, place.start_line);
  return `${where}  ${style.bold(oneLine(place.symbol ?? ""))}  ${style.dim(place.kind)}`;
}

export function notFound(what: string, reply: Reply): string {
  const { symbol, suggestions = [], unresolved } = reply;
  if (unresolved) return oneLine(`No ${what} ${symbol} was found, but ${unresolvedNote(reply)}`);
  const cure =
    suggestions.length > 0 ? `Did you mean ${suggestions.join(", ")}?` : "`probe search` also finds it in text.";
  return oneLine(`No ${what} ${symbol} in this project. ${cure}`);
}
