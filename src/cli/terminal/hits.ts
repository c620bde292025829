import type { ResultOf } from "../../operations/operation.ts";
import type { search } from "../../operations/search.ts";
import type { Workspace } from "../../project/workspace.ts";
import { bestLine } from "../../search/query/best-line.ts";
import { excerptRenderer, highlightedTerms } from "./excerpt.ts";
import { location, pathOf } from "./locations.ts";
import { harmless, oneLine, style } from "./style.ts";

type Hits = ResultOf<typeof search>["results"];

export function renderScore(score: number): string {
  return (score >= 0.6 ? style.green : score >= 0.3 ? style.yellow : style.dim)(score.toFixed(2));
}

function explanation(explain: Record<string, number>): string {
  const parts = Object.entries(explain).map(([name, value]) => `${name} ${value.toFixed(2)}`);
  return style.dim(`      ${parts.join(" + ").replaceAll("+ ×", "×")}`);
}

export function renderHits(workspace: Workspace, query: string, hits: Hits): string {
  const excerpt = excerptRenderer(query);
  const blocks = hits.map((hit) => {
    const heading = [
      !hit.matches && renderScore(hit.score),
      hit.project && oneLine(`[${hit.project}]`),
      hit.source ? style.cyan(oneLine(hit.source)) : location(workspace, hit, hit.start_line),
      hit.page && `p. ${hit.page}`,
      style.bold(oneLine(hit.symbol ?? hit.header_path ?? "")),
      hit.part_of && style.dim(`part of lines ${hit.part_of.start_line}-${hit.part_of.end_line}`),
      hit.copies && style.dim(oneLine(`also at ${hit.copies.join(", ")}`)),
    ];
    const lacksHead = hit.content && hit.signature && !hit.matches && hit.start_line > (hit.part_of?.start_line ?? 0);
    const body = [
      hit.explain && explanation(hit.explain),
      lacksHead && style.dim(`    ⋮ │ ${oneLine(hit.signature ?? "")}`),
      hit.content &&
        excerpt(
          hit.content,
          hit.start_line,
          hit.matches?.map(({ line }) => line),
          hit.line,
        ),
    ];
    return [heading.filter(Boolean).join("  "), ...body].filter(Boolean).join("\n");
  });
  return blocks.join(hits[0]?.content === undefined ? "\n" : "\n\n");
}

/** A line for each match, or for the line of a ranked hit that says most. */
export function renderVimgrep(workspace: Workspace, query: string, hits: Hits): string {
  const wanted = highlightedTerms(query);
  return hits
    .flatMap((hit) => {
      const [path, lines] = [oneLine(pathOf(workspace, hit)), harmless(hit.content ?? "").split("\n")];
      const textAt = (line: number) => lines[line - hit.start_line] ?? "";
      const shown = hit.line && textAt(hit.line) ? hit.line : undefined;
      const places =
        hit.matches ??
        [shown ?? hit.start_line + bestLine(lines, wanted)].map((line) => ({
          line,
          column: Math.max(0, textAt(line).search(/\S/)) + 1,
        }));
      return places.map(({ line, column }) => `${path}:${line}:${column}:${textAt(line)}`);
    })
    .join("\n");
}
