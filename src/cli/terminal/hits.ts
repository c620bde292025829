import type { ResultOf } from "../../operations/operation.ts";
import type { search } from "../../operations/search.ts";
import type { Workspace } from "../../project/workspace.ts";
import { excerptRenderer } from "./excerpt.ts";
import { location } from "./locations.ts";
import { oneLine, style } from "./style.ts";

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
      renderScore(hit.score),
      hit.project && oneLine(`[${hit.project}]`),
      hit.source ? style.cyan(oneLine(hit.source)) : location(workspace, hit, hit.start_line),
      hit.page && `p. ${hit.page}`,
      style.bold(oneLine(hit.symbol ?? hit.header_path ?? "")),
    ];
    const body = [hit.explain && explanation(hit.explain), hit.content && excerpt(hit.content, hit.start_line)];
    return [heading.filter(Boolean).join("  "), ...body].filter(Boolean).join("\n");
  });
  return blocks.join(hits[0]?.content === undefined ? "\n" : "\n\n");
}
