/** One spell of work on a backlog: where it looks for vectors before it asks the model, and where new ones go. */
import type { Embedding } from "../../models/types.ts";
import {
  type EmbeddedChunk,
  forgetModel,
  saveEmbeddings,
  storedDimensions,
  storedVector,
} from "../../store/embeddings.ts";
import { toBytes } from "../../store/quantize.ts";
import type { TextHash, Vectors } from "../../store/text-hash.ts";
import { VectorCache } from "../../store/vector-cache.ts";
import { type Claim, type Shareable, Sharing, teamOf, UNCONTESTED } from "./sharing.ts";
import type { Backlog, Pending, Tally } from "./types.ts";

/** Past this many texts a run forgets which it has embedded, and leaves it to the cache to know them. */
const MOST_REMEMBERED = 100_000;

/** A server can swap the model behind a name. If the size shows that, the old vectors go. Says whether they did. */
export function dropVectorsOfOtherSize({ store, embedder }: Backlog, { length }: ArrayLike<number>): boolean {
  const isOther = (storedDimensions(store, embedder.identity) ?? length) !== length;
  if (isOther) forgetModel(store, embedder.identity, length);
  return isOther;
}

export class Run implements Disposable {
  private readonly cache: VectorCache;
  private readonly sharing: Sharing | undefined;
  /** The texts that the model has embedded in this run, each with the key under which its vector is stored. */
  private readonly made = new Map<TextHash, number>();
  private readonly unpublished: Shareable[] = [];
  /** Chunks that are no longer pending because of this run. */
  settled = 0;

  constructor(
    readonly backlog: Backlog,
    private readonly tally: Tally = { embedded: 0, reused: 0 },
    private readonly report?: () => void,
  ) {
    const team = teamOf(backlog);
    this.sharing = team && new Sharing(backlog, team);
    this.cache = new VectorCache(backlog.embedder.identity, backlog.cacheMegabytes);
  }

  /** Whether the cache or the team store holds any vector of this model. */
  async mayReuse(): Promise<boolean> {
    return !this.cache.isEmpty() || (await this.sharing?.team.attempt((space) => space.isEmpty())) === false;
  }

  private settle(count: number): void {
    this.settled += count;
    this.report?.();
  }

  private save(chunks: EmbeddedChunk[]): void {
    const { store, embedder } = this.backlog;
    if (chunks.length === 0 || !store.isCurrent()) return;
    saveEmbeddings(store, embedder.identity, chunks);
    this.settle(chunks.length);
  }

  private count({ hash }: Pending): void {
    this.tally[this.made.has(hash) ? "embedded" : "reused"]++;
  }

  private async reuseFromTeam(sharing: Sharing, chunks: Pending[]): Promise<Pending[]> {
    const found = await sharing.find(chunks.map(({ hash }) => hash));
    const [sample] = found?.values() ?? [];
    if (!found || !sample) return chunks;
    const { held = [], missing = [] } = Object.groupBy(chunks, ({ hash }) => (found.has(hash) ? "held" : "missing"));
    for (const chunk of held) this.count(chunk);
    if (sharing.isRemote) {
      sharing.move(held, sample.dimensions);
      this.settle(held.length);
    } else this.save(held.map(({ id, key, hash }) => ({ id, key, hash, vector: found.get(hash)?.vector ?? "known" })));
    return missing;
  }

  /** Vectors made before the model behind this name changed its size are of no use. */
  private ofPresentSize(vectors: Vectors): Vectors {
    const { store, embedder } = this.backlog;
    const size = storedDimensions(store, embedder.identity) ?? vectors.values().next().value?.length;
    for (const [hash, vector] of vectors) if (vector.length !== size) vectors.delete(hash);
    return vectors;
  }

  private reuseFromThisMachine(chunks: Pending[]): Pending[] {
    const { store, embedder } = this.backlog;
    const cached = this.ofPresentSize(this.cache.get(chunks.map(({ hash }) => hash)));
    const found: EmbeddedChunk[] = [];
    const missing: Pending[] = [];
    for (const chunk of chunks) {
      const { id, key, hash } = chunk;
      const twin = this.made.get(hash);
      const vector = cached.get(hash) ?? (twin !== undefined && storedVector(store, embedder.identity, twin));
      if (vector) {
        found.push({ id, key, hash, vector });
        if (this.sharing) this.unpublished.push({ id, key, hash, vector });
        this.count(chunk);
      } else if (storedVector(store, embedder.identity, key)) found.push({ id, key, vector: "known" });
      else missing.push(chunk);
    }
    this.save(found);
    return missing;
  }

  /**
   * Gives these chunks the vectors that exist for their texts, and returns those that the model must embed.
   * The team store is asked before the cache, so that it learns what is in use, and gets what it lacks.
   */
  async reuse(chunks: Pending[]): Promise<Pending[]> {
    if (chunks.length === 0) return [];
    return this.reuseFromThisMachine(this.sharing ? await this.reuseFromTeam(this.sharing, chunks) : chunks);
  }

  async claim(chunks: Pending[]): Promise<Claim> {
    return this.sharing?.claim([...new Set(chunks.map(({ hash }) => hash))]) ?? UNCONTESTED;
  }

  /** Keeps what the model gave for each text, for all the chunks that have that text. */
  keep(results: [chunks: Pending[], result: Embedding][]): void {
    if (this.made.size > MOST_REMEMBERED) this.made.clear();
    const vectors: Vectors = new Map();
    const embedded = results.flatMap(([chunks, result]) => {
      const vector = "refused" in result ? "refused" : toBytes(result);
      return chunks.map(({ id, key, hash }): EmbeddedChunk => {
        if (vector === "refused") return { id, key, vector };
        vectors.set(hash, vector);
        this.made.set(hash, key);
        if (this.sharing) this.unpublished.push({ id, key, hash, vector });
        this.tally.embedded++;
        return { id, key, hash, vector };
      });
    });
    // The cache comes first, as it never fails: the work then outlives an index that cannot take it.
    if (!this.sharing?.isRemote) this.cache.put(vectors);
    const [sample] = vectors.values();
    if (sample) dropVectorsOfOtherSize(this.backlog, sample);
    this.save(embedded);
  }

  /** Hands the team store what it has lacked so far. */
  async publish(): Promise<void> {
    const { store, embedder } = this.backlog;
    if (this.unpublished.length === 0) return;
    const size = storedDimensions(store, embedder.identity);
    await this.sharing?.publish(this.unpublished.splice(0).filter(({ vector }) => vector.length === size));
  }

  async finish(): Promise<void> {
    await this.sharing?.finish();
  }

  [Symbol.dispose](): void {
    this.cache[Symbol.dispose]();
  }
}
