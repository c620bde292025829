/** Finds every line that holds a string or matches a pattern, and says what of them a reply leaves out. */
import { countCodePoints } from "../../chunk/locate.ts";
import { estimateTokens } from "../../chunk/size.ts";
import { reportPending } from "../../project/vectors.ts";
import { counted } from "../../runtime/wording.ts";
import { findMatches, groupsIn } from "../../search/exact/matches.ts";
import { regexFinder, stringFinder } from "../../search/exact/pattern.ts";
import type { Hit } from "../../search/reply/hit.ts";
import type { Finder, Found, SearchRequest } from "./project.ts";

const MOST_FILES_NAMED = 12;
/** What a hit's place and signature cost a reply, beside its lines. */
const TOKENS_FOR_A_PLACE = 10;

/** The hit with only as many of its matching lines as fit, and one at the least. */
function shortened(hit: Hit, tokens: number): Hit {
  const lines = hit.content.split("\n");
  const upTo = (line: number) => lines.slice(0, line - hit.start_line + 1).join("\n");
  let [size, last] = [0, hit.start_line - 1];
  for (const line of lines) {
    size += estimateTokens(line) + 1;
    if (size <= tokens) last++;
  }
  const matches = hit.matches?.filter(({ line }, at) => at === 0 || line <= last);
  const end_line = matches?.at(-1)?.line ?? hit.start_line;
  const content = upTo(end_line);
  return {
    ...hit,
    matches,
    end_line,
    content,
    char_range: [hit.char_range[0], hit.char_range[0] + countCodePoints(content)],
  };
}

/** `tokens` is shared by all the projects searched. */
export function exactFinder({ query, mode, limit }: SearchRequest, tokens: number): Finder {
  const finder = mode === "regex" ? regexFinder(query) : stringFinder(query);
  let [room, count] = [tokens, 0];
  return async (project, scope, { signal }) => {
    const { store, warnings } = project;
    const { files, unsearched } = await findMatches(store, finder, scope, signal);
    if (unsearched > 0)
      warnings.push(
        `The pattern is slow, so ${counted(unsearched, "file")} went unsearched; simplify it, or give a path`,
      );
    const hits: Hit[] = [];
    store.read(() => {
      for (const { path } of files) {
        if (room <= 0 || count >= limit) return;
        for (const group of groupsIn(store, path, finder)) {
          const size = Number.isFinite(room) ? estimateTokens(group.content) + TOKENS_FOR_A_PLACE : 0;
          hits.push(size > room ? shortened(group, room) : group);
          room -= size;
          if (++count >= limit || room <= 0) return;
        }
      }
    });
    const matching = files.map(({ path, count }) => ({ file: path, count }));
    return { hits, matching, pending: reportPending(project, "keyword", "probe index") };
  };
}

/** Says which files have matching lines that the hits do not show. */
export function unshownMatches(
  matching: NonNullable<Found["matching"]>,
  hits: Pick<Hit, "file" | "project" | "matches">[],
): string[] {
  const nameOf = ({ file, project }: Pick<Hit, "file" | "project">) => (project ? `${project}:${file}` : file);
  const left = new Map(matching.map((one) => [nameOf(one), one.count]));
  for (const hit of hits) left.set(nameOf(hit), (left.get(nameOf(hit)) ?? 0) - (hit.matches?.length ?? 0));
  const files = [...left].filter(([, count]) => count > 0);
  if (files.length === 0) return [];
  const lines = files.reduce((sum, [, count]) => sum + count, 0);
  const named = files.slice(0, MOST_FILES_NAMED).map(([name, count]) => `${name} (${count})`);
  const more = files.length > named.length ? ` and ${counted(files.length - named.length, "more file")}` : "";
  return [
    `Cut short by ${counted(lines, "matching line")}, in ${named.join(", ")}${more}; give a path, or raise top_k and max_tokens`,
  ];
}
