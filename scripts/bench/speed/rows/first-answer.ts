/** The time to an answer in a project that was never indexed. */
import type { Bench } from "../bench.ts";
import type { Figure } from "../figures.ts";
import { code, describe, docs } from "../inputs.ts";
import { ingestDocs, LOCAL_RAG } from "../peers/local-rag.ts";
import { pythonProbe } from "../peers/probe-search.ts";
import { sembleFromNothing } from "../peers/semble.ts";
import { dropIndex, dropVectorCache, probeSearch } from "../probe.ts";
import { nth, QUERIES } from "../queries.ts";
import { inSequence, type Round, race, run } from "../timing.ts";

/** The untimed run unpacks what the binary carries, as installing does for the peers, and fills the page cache. */
async function fromNothing(bench: Bench, root: string): Promise<Round> {
  bench.notes.add(
    "probe's first answer is by keyword unless the project is tiny: it embeds afterwards, which is switched off here. The peers embed everything before they answer.",
  );
  await run(probeSearch(bench, root, nth(QUERIES, -1)));
  return (round) => {
    dropIndex(root);
    dropVectorCache(bench);
    return run(probeSearch(bench, root, nth(QUERIES, round)));
  };
}

export async function* firstInCode(bench: Bench): AsyncIterable<Figure> {
  const input = await code(bench, bench.sizes.files.small);
  const { probe, peers } = await race(bench, bench.runs, await fromNothing(bench, input.root), [
    sembleFromNothing(bench, input.files),
    {
      name: "probe-search",
      mostRounds: 1,
      async prepare() {
        const peer = await pythonProbe(bench, input.files);
        await peer.dropIndex();
        return (round) => inSequence(peer.index, peer.search(nth(QUERIES, round)));
      },
    },
  ]);
  const measure = `First answer, never indexed, ${describe(input)}`;
  yield { measure, unit: "ms", probe, peer: peers[0], targets: [["ratio", "≤", 0.3]] };
  if (peers[1]) yield { measure: "The same", unit: "ms", probe, peer: peers[1] };
}

export async function* firstInDocs(bench: Bench): AsyncIterable<Figure> {
  const input = await docs(bench);
  const ingestAndQuery: Round = async (round) => {
    const { ingest, query } = await ingestDocs(bench);
    const { ms, peakMb } = await run(query(nth(QUERIES, round)));
    return { ms: ingest.ms + ms, peakMb: Math.max(ingest.peakMb, peakMb) };
  };
  const { probe, peers } = await race(bench, bench.runs, await fromNothing(bench, input.root), [
    { name: LOCAL_RAG, mostRounds: 1, prepare: async () => ingestAndQuery },
  ]);
  const measure = `First answer in docs, ${describe(input)}`;
  yield { measure, unit: "ms", probe, peer: peers[0], targets: [["ratio", "≤", 0.05]] };
}
