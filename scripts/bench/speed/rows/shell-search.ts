/** Whole processes that search an indexed project. */
import type { Bench } from "../bench.ts";
import type { Figure } from "../figures.ts";
import { code, describe } from "../inputs.ts";
import { pythonProbe } from "../peers/probe-search.ts";
import { semble } from "../peers/semble.ts";
import { indexKeywords, probeSearch } from "../probe.ts";
import { fillVectors } from "../projects.ts";
import { nth, QUERIES } from "../queries.ts";
import { race, run, warmed } from "../timing.ts";

export async function* hybrid(bench: Bench): AsyncIterable<Figure> {
  const input = await code(bench, bench.sizes.files.small);
  await indexKeywords(bench, input.root);
  await fillVectors(bench, input.root);
  const ours = await warmed((round) => probeSearch(bench, input.root, nth(QUERIES, round)));
  const { probe, peers } = await race(bench, bench.runs * 4, ours, [
    {
      name: "semble",
      async prepare() {
        const peer = await semble(bench, input.files);
        await run(peer.search(nth(QUERIES, -1)));
        return warmed((round) => peer.search(nth(QUERIES, round)));
      },
    },
    {
      name: "probe-search",
      mostRounds: bench.runs,
      async prepare() {
        const peer = await pythonProbe(bench, input.files);
        await run(peer.index);
        return warmed((round) => peer.search(nth(QUERIES, round)));
      },
    },
  ]);
  yield {
    measure: `Warm hybrid search from the shell, ${describe(input)}`,
    unit: "ms",
    probe,
    peer: peers[0],
    targets: [
      ["ratio", "≤", 0.25],
      ["value", "about", 200],
    ],
  };
  if (peers[1]) yield { measure: "The same", unit: "ms", probe, peer: peers[1] };
}
