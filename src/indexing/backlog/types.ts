import type { Embedder, ProviderSettings } from "../../models/types.ts";
import type { Store } from "../../store/store.ts";
import type { TeamStore } from "../../store/team-store.ts";
import type { TextHash } from "../../store/text-hash.ts";

export interface Backlog {
  store: Store;
  embedder: Embedder;
  provider: ProviderSettings;
  /** The size of the user's vector cache. 0 turns it off. */
  cacheMegabytes: number;
  /** Read it through `teamOf`. */
  team?: TeamStore;
}

/** A chunk that needs a vector. Chunks with different keys may have one text. */
export interface Pending {
  id: number;
  key: number;
  text: string;
  hash: TextHash;
}

/** How many chunks got a vector that the model made in this run, and how many one that it had made before. */
export interface Tally {
  embedded: number;
  reused: number;
}
