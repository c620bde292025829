/** The cost of making the keyword index and the vectors. */

import type { Bench } from "../bench.ts";
import { converted, type Figure, type Sample } from "../figures.ts";
import { code, describe, docs } from "../inputs.ts";
import { bareOnnx } from "../peers/bare-onnx.ts";
import { ingestDocs, LOCAL_RAG } from "../peers/local-rag.ts";
import { sembleFromNothing } from "../peers/semble.ts";
import { dropIndex, dropVectorCache, indexFully, indexKeywords } from "../probe.ts";
import { race, run } from "../timing.ts";

async function timePerMb(bench: Bench, files: number, rounds: number): Promise<Figure> {
  const input = await code(bench, files);
  // Reading every file first keeps the disk's speed out of the comparison between sizes.
  await run({ argv: ["sh", "-c", "find . -name .probe -prune -o -type f -exec cat {} + >/dev/null"], cwd: input.root });
  const { probe } = await race(bench, rounds, () => {
    dropIndex(input.root);
    return indexKeywords(bench, input.root);
  });
  const perMb = converted(probe, (ms) => ms / (input.bytes / 1e6));
  return { measure: `Keyword index, ${describe(input)}`, unit: "ms/MB", probe: perMb };
}

export async function* keywordIndex(bench: Bench): AsyncIterable<Figure> {
  const { base, medium, large } = bench.sizes.files;
  const first = await timePerMb(bench, base, Math.ceil(bench.runs / 2));
  const peer = { name: "the smallest", ...first.probe };
  yield first;
  yield { ...(await timePerMb(bench, medium, 1)), peer };
  yield {
    ...(await timePerMb(bench, large, 1)),
    peer,
    targets: [
      ["ratio", "≤", 1.3],
      ["peak", "≤", 600],
    ],
  };
}

export async function* embedding(bench: Bench): AsyncIterable<Figure> {
  const input = await docs(bench);
  const keywordsMs: number[] = [];
  const embedAll = async () => {
    dropIndex(input.root);
    dropVectorCache(bench);
    keywordsMs.push((await indexKeywords(bench, input.root)).ms);
    return indexFully(bench, input.root);
  };
  await indexKeywords(bench, input.root);
  const { probe: embedded, peers } = await race(bench, bench.runs, embedAll, [
    { name: LOCAL_RAG, mostRounds: 1, prepare: async () => async () => (await ingestDocs(bench)).ingest },
    { name: "bare ONNX Runtime", prepare: () => bareOnnx(bench, input.root) },
  ]);
  const rate = <T extends Sample>(sample: T) => converted(sample, (ms) => input.bytes / ms);
  const [localRag, bare] = peers.map(rate);
  yield {
    measure: `Indexing with every embedding, ${describe(input)}`,
    unit: "kB/s",
    probe: rate({ ...embedded, values: embedded.values.map((ms, round) => ms + (keywordsMs[round] ?? 0)) }),
    peer: localRag,
    targets: [["ratio", "≥", 3]],
  };
  yield {
    measure: "Embedding alone",
    unit: "kB/s",
    probe: rate(embedded),
    peer: bare,
    targets: [["ratio", "≥", 0.85]],
  };
}

export async function* embeddingCode(bench: Bench): AsyncIterable<Figure> {
  const input = await code(bench, bench.sizes.files.small, "embedded");
  const fromNothing = () => {
    dropIndex(input.root);
    dropVectorCache(bench);
    return indexFully(bench, input.root);
  };
  const first = await race(bench, Math.ceil(bench.runs / 2), fromNothing, [sembleFromNothing(bench, input.files)]);
  const measure = `Until every chunk can be found by meaning, ${describe(input)}`;
  yield { measure, unit: "ms", probe: first.probe, peer: first.peers[0], targets: [["ratio", "≤", 8]] };

  const { root } = await code(bench, input.files, "clone");
  const afresh = (index: typeof indexFully) => () => {
    dropIndex(root);
    return index(bench, root);
  };
  const { probe, peers } = await race(bench, bench.runs, afresh(indexFully), [
    { name: "its keyword index", prepare: async () => afresh(indexKeywords) },
  ]);
  yield { measure: "The same in a second clone", unit: "ms", probe, peer: peers[0], targets: [["ratio", "≤", 1.2]] };
}
