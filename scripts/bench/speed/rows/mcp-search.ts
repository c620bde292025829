/** Searches of a warm server, timed at the client, and the recall of their vector half. */

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { chunkRange } from "../../../../src/store/chunk-id.ts";
import { insertChunks, packChunk } from "../../../../src/store/chunks.ts";
import { saveEmbeddings } from "../../../../src/store/embeddings.ts";
import { type Bench, count, remove } from "../bench.ts";
import type { Figure } from "../figures.ts";
import { code, describe } from "../inputs.ts";
import { EARLIER, earlierBench, earlierProject } from "../peers/earlier.ts";
import { LOCAL_RAG, localRagServer } from "../peers/local-rag.ts";
import { semble } from "../peers/semble.ts";
import { ask, indexKeywords, warmServer, withStore } from "../probe.ts";
import { fillVectors, projectOfChunks } from "../projects.ts";
import { nth, QUERIES } from "../queries.ts";
import { recall } from "../recall.ts";
import { type Server, startServer } from "../server.ts";
import { type Round, race } from "../timing.ts";
import { embed, IDENTITY, realVectors } from "../vectors.ts";

/** About half of the text. */
const FILTERED_FOLDER = "drivers";

function searches(server: Server, options: object = {}): Round {
  return async (round) => {
    const { ms, results, pending_embeddings } = await ask(server, nth(QUERIES, round), { min_score: 0, ...options });
    if (results.length === 0 || pending_embeddings > 0)
      throw new Error("A search had no hits, or vectors were missing");
    return { ms, peakMb: server.peakMb() };
  };
}

export async function* besideLocalRag(bench: Bench): AsyncIterable<Figure> {
  const { root, label } = await projectOfChunks(bench, bench.sizes.chunks.small);
  await using servers = new AsyncDisposableStack();
  const prepare = async (): Promise<Round> => {
    const server = servers.use(await startServer(await localRagServer(bench, root)));
    const search = (query: string) => server.call("query_documents", { query, limit: 10 }, z.array(z.unknown()).min(1));
    for (let i = 0; i < 5; i++) await search(`warm up the server ${i}`);
    return async (round) => ({ ms: (await search(nth(QUERIES, round))).ms, peakMb: server.peakMb() });
  };
  const ours = searches(servers.use(await warmServer(bench, root)));
  const { probe, peers } = await race(bench, QUERIES.length, ours, [{ name: LOCAL_RAG, prepare }]);
  yield {
    measure: `Warm MCP search, ${label}`,
    unit: "ms",
    probe,
    peer: peers[0],
    targets: [
      ["ratio", "≤", 0.25],
      ["value", "about", 10],
    ],
  };
}

export async function* besideSemble(bench: Bench): AsyncIterable<Figure> {
  const input = await code(bench, bench.sizes.files.small);
  await indexKeywords(bench, input.root);
  await fillVectors(bench, input.root);
  await using servers = new AsyncDisposableStack();
  const prepare = async (): Promise<Round> => {
    const peer = await semble(bench, input.files);
    const server = servers.use(await startServer(peer.server));
    const reply = z.object({ results: z.array(z.unknown()).min(1) });
    const search = (query: string) => server.call("search", { query, repo: peer.root, top_k: 10 }, reply);
    for (let i = 0; i < 5; i++) await search(`warm up the server ${i}`);
    return async (round) => ({ ms: (await search(nth(QUERIES, round))).ms, peakMb: server.peakMb() });
  };
  const ours = searches(servers.use(await warmServer(bench, input.root)));
  const { probe, peers } = await race(bench, QUERIES.length, ours, [{ name: "semble", prepare }]);
  const measure = `Warm MCP search, ${describe(input)}`;
  yield { measure, unit: "ms", probe, peer: peers[0], targets: [["ratio", "≤", 0.2]] };
}

export async function* atScale(bench: Bench, row: string, chunks: number): AsyncIterable<Figure> {
  const { root, label } = await projectOfChunks(bench, chunks);
  const filtered = `only in ${FILTERED_FOLDER}/`;
  const { earlier } = bench;
  const earlierRoot = earlier && (await earlierProject(bench, earlier, row, chunks));
  for (const [measure, options] of [
    [`Warm MCP search, ${label}`, {}],
    [`The same, ${filtered}`, { paths: [FILTERED_FOLDER] }],
  ] as const) {
    // New servers each time, so that none has met these queries.
    await using turn = new AsyncDisposableStack();
    const searchesOf = async (own: Bench, folder: string) => searches(turn.use(await warmServer(own, folder)), options);
    const others =
      earlier && earlierRoot
        ? [{ name: EARLIER, prepare: () => searchesOf(earlierBench(bench, earlier), earlierRoot) }]
        : [];
    const { probe, peers } = await race(bench, QUERIES.length, await searchesOf(bench, root), others);
    yield { measure, unit: "ms", probe, peer: peers[0], targets: [["ratio", "≤", 0.5]] };
  }
  const queries = await embed(QUERIES);
  yield* withStore(root, (store) => {
    const files = store.db.query<{ id: number }, [string]>("SELECT id FROM files WHERE path GLOB ?");
    const scope = new Set(files.all(`${FILTERED_FOLDER}/*`).map(({ id }) => id));
    return [recall(store, queries, null, "synthetic"), recall(store, queries, scope, `synthetic, ${filtered}`)];
  });
}

export async function* realRecall(bench: Bench): AsyncIterable<Figure> {
  const [vectors, queries] = [await realVectors(bench), await embed(QUERIES)];
  const root = join(bench.projects, "real-vectors");
  remove(root);
  mkdirSync(join(root, ".probe"), { recursive: true });
  yield withStore(root, (store) => {
    const labels = { line: 1, offset: 0, page: null, symbol: null, header_path: null, defines: null, context: null };
    const [first] = chunkRange(1);
    const placeholders = vectors.map((_, key) => packChunk("", labels, "", key));
    const embedded = vectors.map((vector, key) => ({ id: first + key, key, vector }));
    store.write(() => insertChunks(store, 1, placeholders));
    saveEmbeddings(store, IDENTITY, embedded);
    return recall(store, queries, null, `${count(vectors.length)} real vectors`);
  });
}
