import type { Store } from "../store/store.ts";
import { gather, type Retrieval } from "./candidates.ts";
import { type Hit, toHit } from "./hit.ts";
import type { Query } from "./query.ts";
import { rank } from "./rank.ts";

/** The best distinct passages of one index, best first. Call inside `store.read`. */
export function findHits(store: Store, query: Query, retrieval: Retrieval, keywordWeight: number | "auto"): Hit[] {
  const hits = new Map<string, Hit>();
  for (const ranked of rank(gather(store, query, retrieval), keywordWeight)) {
    if (hits.size === retrieval.limit) break;
    const hit = toHit(ranked, query);
    if (hit.content && !hits.has(hit.content)) hits.set(hit.content, hit);
  }
  return [...hits.values()];
}
