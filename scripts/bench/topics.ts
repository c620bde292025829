/** scripts/run bench/topics SETS_FOLDER CORPORA_FOLDER: cutting long prose by paragraphs, against by sentence embeddings. */
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { CHUNK_TOKENS, reach } from "../../src/chunk/size.ts";
import { bestCut } from "../../src/chunk/split.ts";
import type { Span } from "../../src/chunk/types.ts";
import { extract } from "../../src/extract/index.ts";
import { pack } from "../../src/indexing/prepare.ts";
import type { Embedder } from "../../src/models/types.ts";
import { index } from "../../src/operations/index.ts";
import { Workspace } from "../../src/project/workspace.ts";
import { allFiles, replaceFiles } from "../../src/store/files.ts";
import { mean } from "./relevance/metrics.ts";
import { markdownTable, overall } from "./relevance/report.ts";
import { runCorpus } from "./relevance/run.ts";
import { SETS } from "./relevance/sets.ts";

/** Sentences on each side of a place that are compared to tell whether the topic changes there. */
const WINDOW = 2;

function similarity(before: Float32Array[], after: Float32Array[]): number {
  return mean(before.flatMap((a) => after.map((b) => a.reduce((dot, value, i) => dot + value * (b[i] ?? 0), 0))));
}

/** Within the same bounds on size as the paragraph cutter, cuts where the sentences on either side differ most. */
async function cutByTopic(text: string, embedder: Embedder): Promise<Span[]> {
  const starts = [0, ...[...text.matchAll(/[.!?]\s+(?=\S)|\n+(?=\S)/g)].map((match) => match.index + match[0].length)];
  const embedded = await embedder.embedDocuments(
    starts.map((start, i) => text.slice(start, starts[i + 1])),
    {},
  );
  const vectors = embedded.map((vector) => (vector instanceof Float32Array ? vector : new Float32Array()));
  const places = starts.map((at, i) => ({
    at,
    cohesion: similarity(vectors.slice(Math.max(0, i - WINDOW), i), vectors.slice(i, i + WINDOW)),
  }));
  const spans: Span[] = [];
  for (let start = 0; start < text.length; ) {
    const limit = reach(text, start, text.length, CHUNK_TOKENS);
    const possible = places
      .filter(({ at }) => at > start + (limit - start) * 0.4 && at <= limit)
      .sort((a, b) => a.cohesion - b.cohesion);
    const end = limit === text.length ? limit : (possible[0]?.at ?? bestCut(text, start, limit));
    spans.push({ start, end });
    start = end;
  }
  return spans;
}

const [sets, corpora] = process.argv.slice(2).map((folder) => resolve(folder));
if (!sets || !corpora) throw new Error("Usage: scripts/run bench/topics SETS_FOLDER CORPORA_FOLDER");
Object.assign(process.env, { XDG_CONFIG_HOME: join(corpora, "no-settings"), PROBE_BACKGROUND: "0" });

const rows: (string | number)[][] = [];
for (const method of ["paragraphs", "sentence embeddings"]) {
  for (const corpus of (await SETS.passages?.({ sets, corpora: join(corpora, "topics", method) })) ?? []) {
    const workspace = new Workspace({ root: corpus.root });
    await index.run(workspace, { full: false, embed: false }, {});
    const started = performance.now();
    await workspace.project().use(async ({ store, backlog }) => {
      for (const { path, stamp, hash, modified } of allFiles(store)) {
        const document = await extract(path, readFileSync(join(corpus.root, path)));
        const spans =
          backlog && method !== "paragraphs" ? await cutByTopic(document.text, backlog.embedder) : document.spans;
        replaceFiles(store, [], [pack({ path, stamp, hash, modified }, { ...document, spans })]);
      }
    });
    const seconds = (performance.now() - started) / 1000;
    workspace.close();
    rows.push([
      method,
      overall(await runCorpus(corpus, "hybrid")),
      overall(await runCorpus(corpus, "keyword")),
      `${seconds.toFixed(1)} s`,
    ]);
  }
}
console.log(markdownTable(["Cut by", "Recall, hybrid", "Recall, keyword", "Time to cut"], rows));
