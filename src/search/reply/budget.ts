import { estimateTokens } from "../../chunk/size.ts";
import type { Query } from "../query/query.ts";
import { focus } from "./focus.ts";
import type { Hit } from "./hit.ts";

/** Less than this is a scrap, unless it is all that the answer would hold. */
const LEAST_USEFUL_TOKENS = 30;

/** When not all hits fit, prose after the first few shares what is left, which makes room for more of them. */
const NARROWED = { afterHits: 4, leastTokens: 80 };

/** The hits that fit the budget, in order. The one that crosses it is cut to fit. */
export function fitToBudget(hits: Hit[], query: Query, tokens: number): Hit[] {
  if (hits.reduce((sum, { content }) => sum + estimateTokens(content), 0) <= tokens) return hits;
  const kept: Hit[] = [];
  let left = tokens;
  for (const hit of hits) {
    if (kept.length > 0 && left < Math.min(LEAST_USEFUL_TOKENS, estimateTokens(hit.content))) break;
    const share = Math.max(NARROWED.leastTokens, Math.floor(left / (hits.length - kept.length)));
    const room = hit.type !== "code" && kept.length >= NARROWED.afterHits ? Math.min(left, share) : left;
    const fitted = estimateTokens(hit.content) > room ? focus(hit, query, room) : hit;
    kept.push(fitted);
    left -= estimateTokens(fitted.content);
  }
  return kept;
}
