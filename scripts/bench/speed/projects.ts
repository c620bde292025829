/** Indexed projects in which every chunk has a vector. They are kept, and mended if a run left them behind the disk. */
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pendingChunks, pendingFiles, saveEmbeddings } from "../../../src/store/embeddings.ts";
import { totals } from "../../../src/store/facts.ts";
import { Store } from "../../../src/store/store.ts";
import { mergeKeywords } from "../../../src/store/upkeep.ts";
import { type Bench, count, remove } from "./bench.ts";
import { codeRoot, describe, type Input, layOut } from "./inputs.ts";
import { databaseOf, indexKeywords, withStore } from "./probe.ts";
import { IDENTITY, synthesizer } from "./vectors.ts";

const FILES_IN_TRANSACTION = 500;
const MOST_OVERSHOOT = 1.15;

export async function fillVectors(bench: Bench, root: string): Promise<void> {
  bench.notes.add(
    "Warm searches run on real text with **synthetic** vectors: mixtures of three real MiniLM vectors, plus noise. Queries are embedded by the real model.",
  );
  const files = withStore(root, (store) => pendingFiles(store, IDENTITY)).reverse();
  if (files.length === 0) return;
  const synthesize = await synthesizer(bench);
  withStore(root, (store) => {
    for (let first = 0; first < files.length; first += FILES_IN_TRANSACTION) {
      const chunks = files
        .slice(first, first + FILES_IN_TRANSACTION)
        .flatMap(({ id: file, path }) =>
          pendingChunks(store, IDENTITY, file).map(({ id, key }) => ({ id, key, vector: synthesize(path, key) })),
        );
      saveEmbeddings(store, IDENTITY, chunks);
    }
  });
}

/** Starts from the index of the largest input that fits, which saves minutes. Gives its number of files. */
function seed(bench: Bench, root: string, chunks: number): number | undefined {
  for (const files of Object.values(bench.sizes.files).reverse()) {
    const other = codeRoot(bench, files);
    if (!existsSync(databaseOf(other)) || withStore(other, totals).chunks > chunks * MOST_OVERSHOOT) continue;
    cpSync(dirname(databaseOf(other)), dirname(databaseOf(root)), { recursive: true });
    return files;
  }
  return undefined;
}

/** Adds files until there are enough chunks, never more than doubling them, so as not to overshoot. */
async function grow(bench: Bench, root: string, wanted: number): Promise<number> {
  console.error(`Making ${root}`);
  remove(root);
  for (let files = seed(bench, root, wanted) ?? Math.ceil(wanted / 100); ; ) {
    await layOut(bench, root, files);
    const { chunks } = await indexKeywords(bench, root);
    if (chunks < wanted) {
      files = Math.ceil(files * Math.min(2, 1.005 * (wanted / chunks)));
      continue;
    }
    // As after one `probe index` of the whole.
    const store = new Store(databaseOf(root));
    await mergeKeywords(store, undefined).finally(() => store.close());
    return files;
  }
}

/** The files that give so many chunks. */
export async function inputOfChunks(bench: Bench, wanted: number): Promise<Input> {
  const root = join(bench.projects, `probe-${wanted}-chunks`);
  const record = `${root}.files`;
  if (!existsSync(record)) writeFileSync(record, String(await grow(bench, root, wanted)));
  return layOut(bench, root, Number(readFileSync(record, "utf8")));
}

export async function projectOfChunks(bench: Bench, wanted: number): Promise<Input & { label: string }> {
  const input = await inputOfChunks(bench, wanted);
  const { chunks } = await indexKeywords(bench, input.root);
  await fillVectors(bench, input.root);
  return { ...input, label: `${count(chunks)} chunks (${describe(input)})` };
}
