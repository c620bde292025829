/** Times whole processes, and sets programs against each other. */
import { messageOf } from "../../../src/runtime/errors.ts";
import type { Bench } from "./bench.ts";
import type { PeerSample, Sample } from "./figures.ts";
import { watchMemory } from "./usage.ts";

export interface Command {
  argv: string[];
  cwd?: string;
  env?: Record<string, string>;
  /** What the output must match, so that a fast failure never passes for a fast answer. */
  expect?: RegExp;
}

export interface Timing {
  ms: number;
  peakMb?: number;
}

export async function run({ argv, expect, ...options }: Command, sampleMs?: number) {
  const started = performance.now();
  const child = Bun.spawn(argv, { ...options, stdin: "ignore", stdout: "pipe", stderr: "pipe" });
  using memory = watchMemory(child.pid, sampleMs);
  const [stdout, stderr, status] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  const ms = performance.now() - started;
  if (status === 0 && (!expect || expect.test(stdout + stderr))) return { ms, peakMb: memory.peakMb(), stdout };
  const said = (stdout + stderr).trim().slice(-400).replace(/\s+/g, " ");
  throw new Error(`\`${argv.join(" ")}\` ${status ? `ended with status ${status}` : `lacks ${expect}`}: ${said}`);
}

export async function inSequence(...commands: Command[]): Promise<Timing> {
  const total = { ms: 0, peakMb: 0 };
  for (const command of commands) {
    const { ms, peakMb } = await run(command);
    total.ms += ms;
    total.peakMb = Math.max(total.peakMb, peakMb);
  }
  return total;
}

export type Round = (round: number) => Promise<Timing>;

/** An untimed run warms the caches. It also gives the peak memory, which a timed run is too brief to be asked for. */
export async function warmed(command: (round: number) => Command): Promise<Round> {
  const { peakMb } = await run(command(-1), 1);
  return async (round) => {
    const timing = await run(command(round));
    return { ms: timing.ms, peakMb: Math.max(peakMb, timing.peakMb) };
  };
}

export interface Peer {
  name: string;
  /** Installs and prepares, untimed. */
  prepare(): Promise<Round>;
  mostRounds?: number;
}

function record(sample: Sample, { ms, peakMb }: Timing): void {
  sample.values.push(ms);
  if (peakMb) sample.peakMb = Math.max(sample.peakMb ?? 0, peakMb);
}

/** Takes turns, so that a change in the machine's load falls on all alike. A peer that fails drops out. */
export async function race(bench: Bench, rounds: number, ours: Round, peers: Peer[] = []) {
  const probe: Sample = { values: [] };
  const entries: { sample: PeerSample; rounds: number; play: Round | undefined }[] = [];
  const dropOut = (sample: PeerSample) => (error: unknown) =>
    void Object.assign(sample, { values: [], peakMb: undefined, failure: messageOf(error) });
  for (const peer of bench.withPeers ? peers : []) {
    const sample = { name: peer.name, values: [] };
    entries.push({ sample, rounds: peer.mostRounds ?? rounds, play: await peer.prepare().catch(dropOut(sample)) });
  }
  for (let round = 0; round < rounds; round++) {
    record(probe, await ours(round));
    for (const { sample, play } of entries.filter((entry) => round < entry.rounds && !entry.sample.failure))
      await play?.(round).then((timing) => record(sample, timing), dropOut(sample));
  }
  return { probe, peers: entries.map(({ sample }) => sample) };
}
