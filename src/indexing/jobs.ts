/** What a worker process can be asked to do. */
import { formatOf } from "../extract/formats.ts";
import { extract } from "../extract/index.ts";
import type { FoundFile } from "../files/walk.ts";
import { createEmbedder } from "../models/index.ts";
import type { Embedder, ProviderSettings } from "../models/types.ts";
import { messageOf } from "../runtime/errors.ts";
import { prepareFile } from "./prepare.ts";

/** Left to itself a parsing worker's heap grows to many times what one batch needs. */
const COLLECT_ABOVE_BYTES = 140 * 2 ** 20;
/** A collection may free too little to get below that, and must then not follow every batch. */
const LEAST_GROWTH_BYTES = 12 * 2 ** 20;

let collectAbove = COLLECT_ABOVE_BYTES;

function collectIfGrown(): void {
  if (process.memoryUsage.rss() <= collectAbove) return;
  Bun.gc(true);
  collectAbove = Math.max(COLLECT_ABOVE_BYTES, process.memoryUsage.rss() + LEAST_GROWTH_BYTES);
}

let embedder: Embedder | null = null;

const JOBS = {
  async prepare({ root, files }: { root: string; files: FoundFile[] }) {
    const prepared = [];
    for (const file of files) prepared.push(await prepareFile(root, file));
    return prepared;
  },

  /** An HTML file given by hand is a page to read, even if it looks like a template. */
  async extract({ path, bytes }: { path: string; bytes: Uint8Array }) {
    const document = await extract(path, bytes);
    if (formatOf(path) !== "html" || document.type === "html") return document;
    const { htmlToMarkdown } = await import("../extract/html.ts");
    return { ...document, text: await htmlToMarkdown(document.text) };
  },

  async embed({ provider, texts }: { provider: ProviderSettings; texts: string[] }) {
    embedder ??= createEmbedder(provider);
    return (await embedder?.embedDocuments(texts, {})) ?? [];
  },
};

export type Jobs = typeof JOBS;

/** The main function of a worker process. */
export function serveJobs(): void {
  process.on("disconnect", () => process.exit());
  process.on("message", async ({ job, input }: { job: keyof Jobs; input: never }) => {
    try {
      process.send?.({ output: await JOBS[job](input) });
    } catch (error) {
      process.send?.({ error: messageOf(error) });
    }
    if (job === "prepare") collectIfGrown();
  });
}
