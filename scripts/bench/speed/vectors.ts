/** Real vectors, and synthetic ones made from them where the model would take hours. */
import { join } from "node:path";
import { embeddedText } from "../../../src/indexing/embedded-text.ts";
import { createEmbedder } from "../../../src/models/index.ts";
import { openSqlite } from "../../../src/runtime/sqlite.ts";
import { chunksOfFile } from "../../../src/store/chunks.ts";
import { signed } from "../../../src/store/quantize.ts";
import type { Store } from "../../../src/store/store.ts";
import { type Bench, count, kept, once } from "./bench.ts";
import { code } from "./inputs.ts";
import { indexKeywords, withStore } from "./probe.ts";

export const DIMENSIONS = 384;

const embedder = createEmbedder({ name: "local" }, { threads: navigator.hardwareConcurrency });
export const IDENTITY = embedder?.identity ?? "";

export async function embed(texts: string[]): Promise<Float32Array[]> {
  return (await embedder?.embedDocuments(texts, {}))?.filter((vector) => vector instanceof Float32Array) ?? [];
}

/** What the model is shown of each distinct chunk. */
export function embeddedTexts(store: Store): string[] {
  const files = store.db.query<{ id: number; path: string; type: string }, []>("SELECT id, path, type FROM files");
  if (!embedder) return [];
  const texts = files
    .all()
    .flatMap((file) => chunksOfFile(store, file.id).map((row) => embeddedText(file, row, embedder)));
  return [...new Set(texts)];
}

export function unit(vector: Float32Array): Float32Array {
  const length = Math.hypot(...vector);
  return vector.map((value) => value / length);
}

function vectorsBelow(folder: string): Float32Array[] {
  const byKey = new Map<number, Float32Array>();
  const paths = [...new Bun.Glob("**/.probe/probe.db").scanSync({ cwd: folder, dot: true, absolute: true })];
  for (const path of paths.sort()) {
    using db = openSqlite(path, { readonly: true });
    const rows = db.query<{ key: number; vector: Uint8Array }, [string]>(
      "SELECT key, vector FROM vectors WHERE model = (SELECT id FROM models WHERE identity = ?)",
    );
    for (const { key, vector } of rows.all(IDENTITY)) byKey.set(key, unit(Float32Array.from(signed(vector))));
  }
  if (byKey.size === 0) throw new Error(`No index below ${folder} has vectors of ${IDENTITY}; run probe index there`);
  return [...byKey.values()];
}

async function embeddedSample(bench: Bench): Promise<Float32Array[]> {
  const folder = await kept(join(bench.projects, "embedded-sample"), async (draft) => {
    const { root } = await code(bench, bench.sizes.files.small);
    await indexKeywords(bench, root);
    const texts = withStore(root, embeddedTexts);
    const step = Math.ceil(texts.length / bench.sizes.embeddedSample);
    await Bun.write(join(draft, "vectors"), new Blob(await embed(texts.filter((_, i) => i % step === 0))));
  });
  const all = new Float32Array(await Bun.file(join(folder, "vectors")).arrayBuffer());
  return Array.from({ length: all.length / DIMENSIONS }, (_, i) => all.subarray(i * DIMENSIONS, (i + 1) * DIMENSIONS));
}

export const realVectors = once(async (bench) =>
  bench.realVectors ? vectorsBelow(bench.realVectors) : embeddedSample(bench),
);

/** How far a vector leans towards each real one, and the noise. The squares add up to 1, which keeps the real spread. */
const WEIGHTS = { file: 0.6, chunk: 0.7, other: 0.3, noise: 0.245 };

/** Mixtures keep the model's mean and principal directions, and the chunks of a file resemble each other. */
export const synthesizer = once(async (bench) => {
  const real = await realVectors(bench);
  console.error(`Mixing vectors from ${count(real.length)} real ones`);
  const mean = Float32Array.from(
    { length: DIMENSIONS },
    (_, i) => real.reduce((sum, vector) => sum + (vector[i] ?? 0), 0) / real.length,
  );
  const offsets = real.map((vector) => vector.map((value, i) => value - (mean[i] ?? 0)));
  const pick = (seed: string) => offsets[Bun.hash.xxHash32(seed) % offsets.length] ?? mean;
  // Uniform noise in ±1 has a variance of a third.
  const noise = WEIGHTS.noise * Math.sqrt(3 / DIMENSIONS);
  return (path: string, key: number): Float32Array => {
    const [file, chunk, other] = [pick(path), pick(`chunk ${key}`), pick(`other ${key}`)];
    const vector = mean.slice();
    for (let i = 0, state = key | 0; i < DIMENSIONS; i++) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      const mixed = WEIGHTS.file * (file[i] ?? 0) + WEIGHTS.chunk * (chunk[i] ?? 0) + WEIGHTS.other * (other[i] ?? 0);
      vector[i] = (mean[i] ?? 0) + mixed + (noise * state) / 2 ** 31;
    }
    return vector;
  };
});
