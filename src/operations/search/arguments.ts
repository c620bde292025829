import * as z from "zod";
import { FILE_TYPES } from "../../extract/types.ts";
import { MOST_HITS, MOST_QUERY_CHARACTERS, MOST_TOKENS } from "../../settings/limits.ts";
import { listOf } from "../operation.ts";

export const queryArgument = z.string().trim().min(1).max(MOST_QUERY_CHARACTERS);

export const searchInput = z.object({
  query: z
    .string()
    .max(MOST_QUERY_CHARACTERS)
    .optional()
    .describe("A question, a name, or a whole bug report or trace"),
  like: z.string().optional().describe("FILE:LINE to find similar code to"),
  top_k: z.int().min(1).max(MOST_HITS).optional().describe("Most results (default 10)"),
  max_tokens: z.int().min(1).max(MOST_TOKENS).optional().describe("Budget for all content (default 4096)"),
  mode: z
    .enum(["hybrid", "keyword", "vector", "exact", "regex"])
    .default("hybrid")
    .describe("exact and regex list every matching line"),
  file_types: listOf(z.enum(FILE_TYPES)),
  paths: listOf(z.string().min(1)).describe("Only these folders, files or globs"),
  exclude: listOf(z.string().min(1)).describe("Not these folders, files or globs"),
  languages: listOf(z.string()).describe("Only these languages, such as python"),
  extensions: listOf(z.string()).describe("Only these extensions, such as ts"),
  filter: z
    .looseObject({})
    .optional()
    .describe('By metadata: {"status":{"$eq":"accepted"}}; also $ne $gt $gte $lt $lte $in $nin $and $or'),
  min_score: z.number().min(0).max(1).optional().describe("Least score; lowered to 0.3 if none passes"),
  group: z.enum(["similar", "related"]).optional().describe("Stop at the first or second large gap in scores"),
  rerank: z.boolean().default(true).describe("Use the reranker, if any"),
  projects: listOf(z.string()).describe('Registered projects instead; "*" is all'),
  detail: z.enum(["content", "locations"]).default("content").describe("locations leaves content out"),
  explain: z.boolean().optional().describe("Show why each hit ranks where it does"),
});

export type SearchInput = z.output<typeof searchInput>;
