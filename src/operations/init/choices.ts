import { EMBEDDING_PROVIDERS, RERANKER_PROVIDERS } from "../../models/catalog.ts";

/** Its hosted API is reported closed. It stays for those who run a server of their own, and is offered last. */
export function closedLast(a: string, b: string): number {
  return Number(a === "zeroentropy") - Number(b === "zeroentropy");
}

export const EMBEDDING_CHOICES = EMBEDDING_PROVIDERS.toSorted(closedLast);
export const RERANKER_CHOICES = RERANKER_PROVIDERS.toSorted(closedLast);
