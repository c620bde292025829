import { estimateTokens, reach } from "../chunk/size.ts";
import { bestCut } from "../chunk/split.ts";
import { type Hit, placed } from "./hit.ts";

function cutToFit(hit: Hit, tokens: number): Hit {
  const { content } = hit;
  const end = bestCut(content, 0, reach(content, 0, content.length, tokens));
  return { ...hit, ...placed(content.slice(0, end), hit.start_line, hit.char_range[0]) };
}

/** The hits whose content fits the budget, in order. A first hit that is too large is cut rather than dropped. */
export function fitToBudget(hits: Hit[], tokens: number): Hit[] {
  const kept: Hit[] = [];
  let left = tokens;
  for (const hit of hits) {
    const size = estimateTokens(hit.content);
    if (size > left && kept.length === 0) return [cutToFit(hit, left)];
    if (size > left) continue;
    kept.push(hit);
    left -= size;
  }
  return kept;
}
