/** Reads the PDFs in a folder and compares their words with pdftotext's: `scripts/run bench/samples FOLDER`. */
import { join } from "node:path";
import { extract } from "../../src/extract/index.ts";
import { messageOf } from "../../src/runtime/errors.ts";

function wordsOf(text: string): string[] {
  return (
    text
      .normalize("NFKC")
      .toLowerCase()
      .match(/\p{L}{3,}/gu) ?? []
  );
}

function pairsOf(words: string[]): string[] {
  return words.slice(1).map((word, index) => `${words[index]} ${word}`);
}

/** The share of `wanted`, counting repeats, that `found` holds. */
function recall(wanted: string[], found: string[]): string {
  const left = Map.groupBy(found, (item) => item);
  return `${((100 * wanted.filter((item) => left.get(item)?.pop()).length) / wanted.length).toFixed(1)}%`;
}

async function compare(path: string): Promise<string> {
  const { text, pages } = await extract(path, await Bun.file(path).bytes());
  const ours = wordsOf(text);
  const theirs = wordsOf(await Bun.$`pdftotext ${path} -`.quiet().text());
  return [pages?.length, recall(theirs, ours), recall(pairsOf(theirs), pairsOf(ours))].join(" | ");
}

const folder = process.argv[2];
if (!folder || !Bun.which("pdftotext")) {
  console.error("Usage: scripts/run bench/samples FOLDER (needs pdftotext, from Poppler)");
  process.exit(2);
}
console.log("| File | Pages | Words | Word pairs |\n|---|---|---|---|");
for (const name of [...new Bun.Glob("**/*.pdf").scanSync(folder)].sort()) {
  console.log(`| ${name} | ${await compare(join(folder, name)).catch((error) => `skipped: ${messageOf(error)}`)} |`);
}
