/**
 * Vector search on the team store. The server knows neither this checkout nor any path, so what it finds counts only
 * where a chunk in scope has that hash. The index's own vectors, those of unpublished edits, are searched beside it.
 */
import { inScope, type Scope } from "./chunk-id.ts";
import { embeddingCounts } from "./embeddings.ts";
import { totals } from "./facts.ts";
import type { Near } from "./postgres/space.ts";
import { toBytes } from "./quantize.ts";
import { allRemote, remoteOfChunks, remoteOfFiles, remoteWithHashes, unmarkRemote } from "./remote-embeddings.ts";
import type { Store } from "./store.ts";
import type { TeamStore } from "./team-store.ts";
import type { TextHash } from "./text-hash.ts";
import { type Similarities, sqliteVectorIndex, type VectorIndex } from "./vector-index.ts";

/** The graph is asked for this many times the rows that are needed, which is what gives it its recall. */
const OVERFETCH = 10;
/** When too few of them were in scope, it is asked for this many times more. */
const GROWTH = 5;
/** pgvector ends an iterative scan at about this many rows. */
const MOST_FROM_GRAPH = 20_000;
/** A row from the graph costs about as much as comparing this many by their hashes. */
const GRAPH_COST = 8;
const FILES_PER_PAGE = 500;

function best(similarities: Iterable<[number, number]>, limit: number): Similarities {
  return new Map([...similarities].sort((a, b) => b[1] - a[1]).slice(0, limit));
}

export function serverVectorIndex(store: Store, identity: string, team: TeamStore): Required<VectorIndex> {
  const local = sqliteVectorIndex(store, identity);
  /** By hash, since the index may change between the prefetch and the search. */
  const fetched = new Map<TextHash, number>();

  function keep(rows: Near[]): void {
    for (const { hash, similarity } of rows) fetched.set(hash, similarity);
  }

  function fetchedIn(scope: Scope): [number, number][] {
    return remoteWithHashes(store, identity, [...fetched.keys()]).flatMap(({ id, hash }) =>
      inScope(scope, id) ? [[id, fetched.get(hash) ?? 0]] : [],
    );
  }

  async function compare(query: Int8Array, chunks: { hash: TextHash }[], limit: number): Promise<void> {
    const hashes = [...new Set(chunks.map(({ hash }) => hash))].filter((hash) => !fetched.has(hash));
    const rows = hashes.length > 0 && (await team.attempt((space) => space.closestAmong(query, hashes, limit)));
    if (!rows) return;
    keep(rows);
    // The server has pruned the others. As pending chunks they are reported, and embedded again.
    if (rows.length < limit)
      unmarkRemote(
        store,
        identity,
        hashes.filter((hash) => !fetched.has(hash)),
      );
  }

  function* pagesIn(scope: Scope): Generator<{ hash: TextHash }[]> {
    if (!scope) return yield* allRemote(store, identity);
    const files = [...scope];
    for (let at = 0; at < files.length; at += FILES_PER_PAGE)
      yield remoteOfFiles(store, identity, files.slice(at, at + FILES_PER_PAGE));
  }

  /** Asks the graph for more until enough is in scope. Where that would cost more, it compares all that is. */
  async function fetchNearest(query: Int8Array, scope: Scope, limit: number): Promise<void> {
    const share = scope ? scope.size / totals(store).files : 1;
    const most = Math.min(MOST_FROM_GRAPH, (embeddingCounts(store, identity).embedded * share) / GRAPH_COST);
    for (let size = Math.ceil((limit * OVERFETCH) / share); size <= most; size *= GROWTH) {
      const rows = await team.attempt((space) => space.closest(query, size));
      if (!rows) return;
      keep(rows);
      if (fetchedIn(scope).length >= limit) return;
      if (rows.length < size) break;
    }
    for (const page of pagesIn(scope)) {
      if (team.fault) return;
      await compare(query, page, limit);
    }
  }

  return {
    async prefetch(query, scope, limit, chunks) {
      const bytes = toBytes(query);
      await fetchNearest(bytes, scope, limit);
      await compare(bytes, remoteOfChunks(store, identity, chunks), chunks.length + 1);
    },
    nearest: (query, scope, limit) => best([...local.nearest(query, scope, limit), ...fetchedIn(scope)], limit),
    similarities(query, chunks) {
      const found = local.similarities(query, chunks);
      for (const { id, hash } of remoteOfChunks(store, identity, chunks)) {
        const similarity = fetched.get(hash);
        if (similarity !== undefined) found.set(id, similarity);
      }
      return found;
    },
  };
}
