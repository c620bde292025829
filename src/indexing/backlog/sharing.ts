/** A run's dealings with the team store: it looks up before embedding, claims what it embeds, and publishes after. */
import { storedDimensions } from "../../store/embeddings.ts";
import { totals } from "../../store/facts.ts";
import type { Held } from "../../store/postgres/space.ts";
import { dropMovedVectors, markRemote } from "../../store/remote-embeddings.ts";
import type { TeamStore } from "../../store/team-store.ts";
import type { TextHash, Vectors } from "../../store/text-hash.ts";
import type { Backlog, Pending } from "./types.ts";

/** Noting a use rewrites a row, so a checkout notes its chunks' at most this often: a large one in hours. */
const USE_NOTED = { secondsPerChunk: 0.01, mostSeconds: 86_400 };

const RENEW_CLAIM_MS = 4000;
const ANALYZE_AFTER_ROWS = 1000;

export interface Claim extends AsyncDisposable {
  /** Whether no other indexer is embedding this text. */
  has(hash: TextHash): boolean;
}

/** Without a store to claim on, everything is ours to embed. */
export const UNCONTESTED: Claim = { has: () => true, [Symbol.asyncDispose]: async () => {} };

export type Shareable = Omit<Pending, "text"> & { vector: Int8Array };

export function teamOf({ team, store }: Backlog): TeamStore | undefined {
  return team?.options.index === store ? team : undefined;
}

export class Sharing {
  private published = 0;
  private hasMoved = false;

  constructor(
    private readonly backlog: Backlog,
    readonly team: TeamStore,
  ) {}

  get isRemote(): boolean {
    return this.team.options.searchesOnServer;
  }

  /** What the server has of these texts, which it is told are in use. Undefined if it cannot be asked. */
  find(hashes: TextHash[], withVectors = !this.isRemote): Promise<Map<TextHash, Held> | undefined> {
    const { store, embedder } = this.backlog;
    const dimensions = storedDimensions(store, embedder.identity);
    const seconds = Math.min(USE_NOTED.mostSeconds, totals(store).chunks * USE_NOTED.secondsPerChunk);
    return this.team.attempt(async (space) => {
      const found = await space.find(hashes, dimensions, withVectors);
      if (found.size > 0 && space.server.isWritable) await space.markUsed([...found.keys()], seconds);
      return found;
    });
  }

  /** A search claims nothing, since it would not wait for what others have claimed. */
  async claim(hashes: TextHash[]): Promise<Claim> {
    const { team } = this;
    if (hashes.length === 0 || team.pace === "search" || !(await team.isWritable())) return UNCONTESTED;
    const holder = crypto.randomUUID();
    const claimed = await team.attempt((space) => space.claim(hashes, holder));
    if (!claimed) return UNCONTESTED;
    const timer = setInterval(() => team.attempt((space) => space.renew(holder)), RENEW_CLAIM_MS);
    return {
      has: (hash) => claimed.has(hash),
      async [Symbol.asyncDispose]() {
        clearInterval(timer);
        if (claimed.size > 0) await team.attempt((space) => space.release(holder));
      },
    };
  }

  /** From now on these chunks, whose vectors the server has, are searched there. */
  move(chunks: Omit<Pending, "text">[], dimensions: number): void {
    const { store, embedder } = this.backlog;
    if (!this.isRemote || chunks.length === 0 || !store.isCurrent()) return;
    markRemote(store, embedder.identity, dimensions, chunks);
    this.hasMoved = true;
  }

  /** The vectors are saved in the index already, and stay there if this fails. */
  async publish(chunks: Shareable[]): Promise<void> {
    const [first] = chunks;
    if (!first || !(await this.team.isWritable())) return;
    const vectors: Vectors = new Map(chunks.map(({ hash, vector }) => [hash, vector]));
    if (!(await this.team.attempt((space) => space.publish(vectors).then(() => true)))) return;
    this.published += vectors.size;
    this.move(chunks, first.vector.length);
  }

  async finish(): Promise<void> {
    const { store, embedder } = this.backlog;
    if (this.hasMoved && store.isCurrent()) dropMovedVectors(store, embedder.identity);
    if (this.published < ANALYZE_AFTER_ROWS) return;
    const { analyze } = await import("../../store/postgres/upkeep.ts");
    await this.team.attempt(({ server }) => analyze(server));
  }
}
