/** Searches that need no model, beside ripgrep and beside each other. */
import { basename, join } from "node:path";
import { type Bench, count, environment } from "../bench.ts";
import type { Figure } from "../figures.ts";
import { code, describe, linuxTree } from "../inputs.ts";
import { ask, indexKeywords, probeSearch, warmServer } from "../probe.ts";
import { nth, QUERIES, WORDS } from "../queries.ts";
import { type Peer, race, warmed } from "../timing.ts";

const REPORT_CHARACTERS = 2000;

async function indexed(bench: Bench): Promise<{ root: string; label: string }> {
  const input = bench.project ? undefined : await code(bench, bench.sizes.files.small);
  const root = bench.project ?? input?.root ?? "";
  await indexKeywords(bench, root);
  return { root, label: input ? describe(input) : basename(root) };
}

function ripgrep(bench: Bench, root: string, flags: string): Peer {
  const env = environment(bench, "rg");
  return { name: "rg", prepare: () => warmed((round) => ({ argv: ["rg", flags, nth(WORDS, round), root], env })) };
}

export async function* keyword(bench: Bench): AsyncIterable<Figure> {
  const { root, label } = await indexed(bench);
  const ours = await warmed((round) => probeSearch(bench, root, nth(WORDS, round), "--mode", "keyword"));
  const { probe, peers } = await race(bench, bench.runs * WORDS.length, ours, [ripgrep(bench, root, "-ni")]);
  const measure = `Warm search for one word from the shell, ${label}`;
  yield { measure, unit: "ms", probe, peer: peers[0], targets: [["ratio", "≤", 2.5]] };
}

export async function* exact(bench: Bench): AsyncIterable<Figure> {
  const { root, label } = await indexed(bench);
  await using server = await warmServer(bench, root);
  for (const mode of ["exact", "regex"]) {
    const ours = (round: number) => ask(server, nth(WORDS, round), { mode });
    const { probe, peers } = await race(bench, bench.runs * WORDS.length, ours, [ripgrep(bench, root, "-n")]);
    yield { measure: `MCP search, ${mode}, ${label}`, unit: "ms", probe, peer: peers[0], targets: [["ratio", "≤", 2]] };
  }
}

/** Each report is a title and then a stretch of the kernel's prose, which has a new set of words each time. */
export async function* report(bench: Bench): AsyncIterable<Figure> {
  const { root, label } = await indexed(bench);
  const prose = await Bun.file(join(await linuxTree(bench), "Documentation/memory-barriers.txt")).text();
  const reportOf = (round: number) =>
    `${nth(QUERIES, round)}\n\n${prose.slice(round * REPORT_CHARACTERS)}`.slice(0, REPORT_CHARACTERS);
  await using long = await warmServer(bench, root);
  await using short = await warmServer(bench, root);
  await ask(long, reportOf(QUERIES.length));
  const { probe, peers } = await race(bench, QUERIES.length, (round) => ask(long, reportOf(round)), [
    { name: "its title alone", prepare: async () => (round) => ask(short, nth(QUERIES, round)) },
  ]);
  const measure = `MCP search for a report of ${count(REPORT_CHARACTERS)} characters, ${label}`;
  yield { measure, unit: "ms", probe, peer: peers[0], targets: [["ratio", "≤", 3]] };
}
