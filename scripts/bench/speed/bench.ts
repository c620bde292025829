/** What every row is handed. */
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";

export const FULL = {
  files: { small: 1000, base: 5000, medium: 10_000, large: 50_000 },
  chunks: { small: 10_000, medium: 100_000, large: 1_000_000 },
  /** About a minute's work for mcp-local-rag on two cores. */
  docsBytes: 400_000,
  embeddedSample: 1000,
  searches: 10_000,
};

export const QUICK: typeof FULL = {
  files: { small: 30, base: 40, medium: 50, large: 60 },
  chunks: { small: 300, medium: 600, large: 2000 },
  docsBytes: 12_000,
  embeddedSample: 30,
  searches: 50,
};

export interface Bench {
  work: string;
  /** The folder of inputs, each with its indexes. */
  projects: string;
  binary: string;
  sizes: typeof FULL;
  /** How often a step of some seconds is timed. Quick steps are timed more often, and those of minutes once. */
  runs: number;
  withPeers: boolean;
  realVectors: string | undefined;
  /** A checkout of an earlier release, with its binary built, to run beside this one. */
  earlier?: string;
  /** A project for the comparisons with ripgrep, in place of the Linux files. */
  project?: string;
  /** What must be said beside the figures. */
  notes: Set<string>;
}

/** A program sees none of the user's settings, keys or caches, and stays off the network. */
export function environment({ work }: Bench, program: string): Record<string, string> {
  const home = join(work, "homes", program);
  mkdirSync(home, { recursive: true });
  return { PATH: process.env.PATH ?? "", HOME: home, LANG: "C.UTF-8", HF_HUB_OFFLINE: "1", ORT_DISABLE_TELEMETRY: "1" };
}

export function remove(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

/** Makes a folder once, under another name first, so that an interrupted run leaves no half of it. */
export async function kept(folder: string, fill: (draft: string) => unknown): Promise<string> {
  if (existsSync(folder)) return folder;
  console.error(`Making ${folder}`);
  const draft = `${folder}.draft`;
  remove(draft);
  mkdirSync(draft, { recursive: true });
  await fill(draft);
  renameSync(draft, folder);
  return folder;
}

/** For work that several rows of one run share. */
export function once<T>(make: (bench: Bench) => T): (bench: Bench) => T {
  let made: { value: T } | undefined;
  return (bench) => {
    made ??= { value: make(bench) };
    return made.value;
  };
}

export function count(value: number): string {
  return value.toLocaleString("en");
}
