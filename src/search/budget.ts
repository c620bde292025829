import { estimateTokens, reach } from "../chunk/size.ts";
import { bestCut } from "../chunk/split.ts";
import { type Hit, placed } from "./hit.ts";

function cutToFit(hit: Hit, tokens: number): Hit {
  const { content } = hit;
  const end = bestCut(content, 0, reach(content, 0, content.length, tokens));
  return { ...hit, ...placed(content.slice(0, end), hit.start_line, hit.char_range[0]) };
}

const LEAST_USEFUL_TOKENS = 30;

/** The hits that fit the budget, in order. The one that crosses it is cut to fit, unless only a scrap of it would. */
export function fitToBudget(hits: Hit[], tokens: number): Hit[] {
  const kept: Hit[] = [];
  let left = tokens;
  for (const hit of hits) {
    const size = estimateTokens(hit.content);
    if (size > left) return kept.length === 0 || left >= LEAST_USEFUL_TOKENS ? [...kept, cutToFit(hit, left)] : kept;
    kept.push(hit);
    left -= size;
  }
  return kept;
}
