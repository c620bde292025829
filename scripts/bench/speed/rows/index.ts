import type { Bench } from "../bench.ts";
import type { Figure } from "../figures.ts";
import { firstInCode, firstInDocs } from "./first-answer.ts";
import { memory, size, start } from "./footprint.ts";
import { backlog, edit, refresh } from "./freshness.ts";
import { embedding, keywordIndex } from "./indexing.ts";
import { atScale, besideLocalRag, realRecall } from "./mcp-search.ts";
import { hybrid, keyword } from "./shell-search.ts";

/** By the names that --only takes. */
export const ROWS: Record<string, (bench: Bench) => AsyncIterable<Figure>> = {
  first: firstInCode,
  docs: firstInDocs,
  index: keywordIndex,
  embed: embedding,
  hybrid,
  keyword,
  "mcp-10k": besideLocalRag,
  "mcp-100k": (bench) => atScale(bench, bench.sizes.chunks.medium, 40),
  "mcp-1m": (bench) => atScale(bench, bench.sizes.chunks.large, 250),
  recall: realRecall,
  refresh,
  edit,
  backlog,
  start,
  memory,
  size,
};
