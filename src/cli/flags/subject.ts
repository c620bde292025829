/** What `def`, `refs` and `calls` share: how the name is given, and how a definition is shown. */
import * as z from "zod";
import type { Location } from "../../navigate/describe.ts";
import type { Reply } from "../../navigate/reply.ts";
import { definitions } from "../../operations/navigation.ts";
import type { Workspace } from "../../project/workspace.ts";
import { location } from "../terminal/locations.ts";
import { oneLine, style } from "../terminal/style.ts";

/** On the command line a place is written into the name. */
export const PLACE_KEYS = { file_path: true, line: true, column: true } as const;
export const REQUIRED_NAME = { symbol: z.string().pipe(definitions.input.shape.symbol.unwrap()) };

export const SUBJECT_FLAGS = {
  symbol: { name: "name", description: "A name, a qualified name, or FILE:LINE[:COL]" },
  project: { hint: "NAME" },
  limit: { description: "At most this many results" },
};

export function heading(workspace: Workspace, place: Location, project: string | undefined): string {
  const where = location(workspace, { file: place.file, project }, place.start_line);
  return `${where}  ${style.bold(oneLine(place.symbol ?? ""))}  ${style.dim(place.kind)}`;
}

export function notFound(what: string, { symbol, suggestions = [] }: Reply): string {
  const cure =
    suggestions.length > 0 ? `Did you mean ${suggestions.join(", ")}?` : "`probe search` also finds it in text.";
  return oneLine(`No ${what} ${symbol} in this project. ${cure}`);
}
