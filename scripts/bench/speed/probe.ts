/** How probe is run and read. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { Store } from "../../../src/store/store.ts";
import { type Bench, environment, remove } from "./bench.ts";
import { type Server, startServer } from "./server.ts";
import { type Command, run, type Timing } from "./timing.ts";

/** Embedding in the background is off unless a row measures it: it would run on into the next program's turn. */
export function probe(bench: Bench, root: string, args: string[], background = false): Command {
  const env = { ...environment(bench, "probe"), PROBE_BACKGROUND: background ? "1" : "0" };
  return { argv: [bench.binary, ...args, "--root", root], cwd: root, env };
}

/** It must have a hit, and must not have fallen back to keywords. */
export function probeSearch(bench: Bench, root: string, query: string, ...flags: string[]): Command {
  const expect = /^(?![\s\S]*Searched by keyword only)[\s\S]*"score"/;
  return { ...probe(bench, root, ["search", query, "--json", ...flags]), expect };
}

export function databaseOf(root: string): string {
  return join(root, ".probe", "probe.db");
}

export function dropIndex(root: string): void {
  remove(join(root, ".probe"));
}

export function dropVectorCache(bench: Bench): void {
  const folder = join(environment(bench, "probe").HOME ?? "", ".cache", "probe");
  for (const name of existsSync(folder) ? readdirSync(folder) : [])
    if (name.startsWith("vectors")) remove(join(folder, name));
}

export function withStore<T>(root: string, work: (store: Store) => T): T {
  const store = new Store(databaseOf(root));
  try {
    return work(store);
  } finally {
    store.close();
  }
}

export async function indexKeywords(bench: Bench, root: string) {
  const { stdout, ...timing } = await run(probe(bench, root, ["index", "--no-embed", "--json"]));
  return { ...timing, chunks: z.object({ total_chunks: z.int().min(1) }).parse(JSON.parse(stdout)).total_chunks };
}

export function indexFully(bench: Bench, root: string): Promise<Timing> {
  return run({ ...probe(bench, root, ["index", "--json"]), expect: /"pending_embeddings": ?0\b/ });
}

const answerSchema = z.object({
  results: z.array(z.object({ content: z.string() })),
  refreshed: z.object({ elapsed_ms: z.number() }),
  pending_embeddings: z.number(),
  warnings: z.array(z.string()),
});

export async function ask(server: Server, query: string, options: object = {}) {
  const { ms, reply } = await server.call("probe_search", { query, ...options }, answerSchema);
  const degraded = reply.warnings.find((warning) => warning.includes("keyword only"));
  if (degraded) throw new Error(degraded);
  return { ms, ...reply };
}

/** A server that has swept the disk and loaded its model. */
export async function warmServer(bench: Bench, root: string, background = false): Promise<Server> {
  const server = await startServer(probe(bench, root, ["mcp"], background));
  try {
    await server.call("probe_index", { embed: false }, z.object({}));
    for (let i = 0; i < 5; i++) await ask(server, `warm up the server ${i}`);
    return server;
  } catch (error) {
    await server[Symbol.asyncDispose]();
    throw error;
  }
}
