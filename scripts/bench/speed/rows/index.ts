import type { Bench } from "../bench.ts";
import type { Figure } from "../figures.ts";
import { firstInCode, firstInDocs } from "./first-answer.ts";
import { memory, size, start } from "./footprint.ts";
import { backlog, edit, refresh } from "./freshness.ts";
import { embedding, embeddingCode, keywordIndex } from "./indexing.ts";
import { exact, keyword, report } from "./keyword-search.ts";
import { atScale, besideLocalRag, besideSemble, realRecall } from "./mcp-search.ts";
import { hybrid } from "./shell-search.ts";

/** By the names that --only takes. */
export const ROWS: Record<string, (bench: Bench) => AsyncIterable<Figure>> = {
  first: firstInCode,
  docs: firstInDocs,
  index: keywordIndex,
  embed: embedding,
  "embed-code": embeddingCode,
  hybrid,
  keyword,
  exact,
  report,
  mcp: besideSemble,
  "mcp-10k": besideLocalRag,
  "mcp-100k": (bench) => atScale(bench, "mcp-100k", bench.sizes.chunks.medium),
  "mcp-1m": (bench) => atScale(bench, "mcp-1m", bench.sizes.chunks.large),
  recall: realRecall,
  refresh,
  edit,
  backlog,
  start,
  memory,
  size,
};
