/** Three machines with the same checkout, and what it takes a new one to be ready. */
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { totals } from "../../../src/store/facts.ts";
import type { Postgres } from "../../postgres/server.ts";
import { type Bench, count, remove } from "../speed/bench.ts";
import { converted, type Figure } from "../speed/figures.ts";
import { describe, layOut } from "../speed/inputs.ts";
import { dropIndex, probe, withStore } from "../speed/probe.ts";
import { inputOfChunks } from "../speed/projects.ts";
import { type Command, run, type Timing } from "../speed/timing.ts";

export const NAMESPACE = "benchmark";

/** `keywords` embeds nothing. The others are named by their `store.search`. */
const MACHINES = ["keywords", "local", "server"] as const;
export type Machine = (typeof MACHINES)[number];

const Indexed = z.object({
  chunks_embedded: z.number(),
  pending_embeddings: z.number(),
  warnings: z.array(z.string()),
});

export async function newTeam(bench: Bench, postgres: Postgres, wanted: number) {
  const input = await inputOfChunks(bench, wanted);
  const root = (machine: Machine) => join(bench.projects, `store-${machine}`);

  /** The user's vector cache is off, since these machines share a home folder. */
  function command(machine: Machine, args: string[]): Command {
    const plain = probe(bench, root(machine), args);
    const store = { PROBE_STORE_URL: postgres.url(), PROBE_STORE_NAMESPACE: NAMESPACE, PROBE_STORE_SEARCH: machine };
    return { ...plain, env: { ...plain.env, PROBE_CACHE_MAX_MB: "0", ...(machine !== "keywords" && store) } };
  }

  async function indexAfresh(machine: Machine) {
    dropIndex(root(machine));
    const flags = machine === "keywords" ? ["--no-embed"] : [];
    const { stdout, ...timing } = await run(command(machine, ["index", "--json", ...flags]));
    const { chunks_embedded, pending_embeddings, warnings } = Indexed.parse(JSON.parse(stdout));
    if (machine !== "keywords" && (pending_embeddings > 0 || warnings.length > 0))
      throw new Error(`${pending_embeddings} chunks are pending. ${warnings.join(" ")}`);
    return { ...timing, embedded: chunks_embedded };
  }

  function removeAll(): void {
    for (const machine of MACHINES) remove(root(machine));
  }

  removeAll();
  for (const machine of MACHINES) await layOut(bench, root(machine), input.files);
  const firstIndex = await indexAfresh("keywords");
  const label = `${count(withStore(root("keywords"), totals).chunks)} chunks (${describe(input)})`;
  return { bench, postgres, label, firstIndex, root, command, indexAfresh, [Symbol.dispose]: removeAll };
}

export type Team = Awaited<ReturnType<typeof newTeam>>;

function megabytesOfIndex(root: string) {
  const folder = join(root, ".probe");
  return { values: [readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0) / 1e6] };
}

function inSeconds(timings: Timing[]) {
  const peakMb = Math.max(...timings.map(({ peakMb = 0 }) => peakMb));
  return converted({ values: timings.map(({ ms }) => ms), peakMb }, (ms) => ms / 1000);
}

export async function* readiness(team: Team): AsyncIterable<Figure> {
  const timings: Record<Machine, Timing[]> = { keywords: [team.firstIndex], local: [], server: [] };
  for (let round = 0; round < team.bench.runs; round++) {
    for (const machine of MACHINES.filter((machine) => timings[machine].length === round)) {
      const { embedded, ...timing } = await team.indexAfresh(machine);
      if (embedded > 0) throw new Error(`A second machine embedded ${embedded} chunks`);
      timings[machine].push(timing);
    }
  }
  for (const machine of ["local", "server"] as const) {
    yield {
      measure: `A second machine is ready, ${machine} search, ${team.label}`,
      unit: "s",
      probe: inSeconds(timings[machine]),
      peer: { name: "keywords alone", ...inSeconds(timings.keywords) },
      targets: [["ratio", "≤", 1.25]],
    };
    yield {
      measure: `Its disk, ${machine} search`,
      unit: "MB",
      probe: megabytesOfIndex(team.root(machine)),
      peer: { name: "keywords alone", ...megabytesOfIndex(team.root("keywords")) },
    };
  }
}
