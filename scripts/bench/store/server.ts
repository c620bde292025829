/** Fills the server, as the team's CI job would have. */
import { Queue } from "../../../src/indexing/backlog/queue.ts";
import { createEmbedder } from "../../../src/models/index.ts";
import { fileOf } from "../../../src/store/chunk-id.ts";
import { createIndex, indexFor } from "../../../src/store/postgres/schema.ts";
import { Server } from "../../../src/store/postgres/server.ts";
import { Space } from "../../../src/store/postgres/space.ts";
import { toBytes } from "../../../src/store/quantize.ts";
import { Store } from "../../../src/store/store.ts";
import type { Vectors } from "../../../src/store/text-hash.ts";
import type { Figure } from "../speed/figures.ts";
import { databaseOf } from "../speed/probe.ts";
import { DIMENSIONS, IDENTITY, synthesizer } from "../speed/vectors.ts";
import { NAMESPACE, type Team } from "./team.ts";

const PAGE = 1000;

/** A vector for the text of each chunk, a page at a time. */
async function* syntheticVectors({ bench, root }: Team): AsyncIterable<Vectors> {
  const synthesize = await synthesizer(bench);
  const provider = { name: "local" } as const;
  const embedder = createEmbedder(provider);
  if (!embedder) return;
  const store = new Store(databaseOf(root("keywords")));
  try {
    const queue = new Queue({ store, embedder, provider, cacheMegabytes: 0 });
    for (let page = queue.take(PAGE); page.length > 0; page = queue.take(PAGE))
      yield new Map(page.map(({ id, key, hash }) => [hash, toBytes(synthesize(String(fileOf(id)), key))]));
  } finally {
    store.close();
  }
}

/** The graph is built in one go, which is several times faster. The first page goes in last, to time the usual way. */
export async function* loadSynthetic(team: Team): AsyncIterable<Figure> {
  const { bench, postgres } = team;
  bench.notes.add(
    "The text is real and its vectors are **synthetic**: mixtures of three real MiniLM vectors, plus noise. Queries are embedded by the real model.",
  );
  const space = new Space(new Server(postgres.url(), "upkeep"), NAMESPACE, IDENTITY);
  const graph = indexFor(DIMENSIONS);
  await space.server.open();
  await postgres.sql(`DROP INDEX probe_vectors_${graph.length}`);
  let heldBack: Vectors | undefined;
  for await (const page of syntheticVectors(team)) {
    if (heldBack) await space.publish(page);
    heldBack ??= page;
  }
  await postgres.sql(createIndex(graph));
  const [before, started] = [await space.count(), performance.now()];
  await space.publish(heldBack ?? new Map());
  const seconds = (performance.now() - started) / 1000;
  const rate = ((await space.count()) - before) / seconds;
  await postgres.sql("VACUUM ANALYZE");
  await postgres.sql("CHECKPOINT");
  yield { measure: "Publishing into the full graph, one connection", unit: "vectors/s", probe: { values: [rate] } };
}

export async function* embedAndPublish(team: Team): AsyncIterable<Figure> {
  const { ms, peakMb } = await team.indexAfresh("local");
  yield { measure: "The first machine embeds and publishes", unit: "s", probe: { values: [ms / 1000], peakMb } };
}

export async function serverDisk({ postgres }: Team): Promise<Figure> {
  const [{ bytes, vectors } = {}] = await postgres.sql(
    `SELECT pg_total_relation_size('probe_vectors') + pg_total_relation_size('probe_uses') AS bytes,
       (SELECT count(*) FROM probe_uses) AS vectors`,
  );
  const measure = `The server's disk, ${Number(vectors).toLocaleString("en")} distinct texts`;
  return { measure, unit: "MB", probe: { values: [Number(bytes) / 1e6] } };
}
