import * as z from "zod";
import { MOST_HITS } from "../settings/limits.ts";
import { defineOperation } from "./operation.ts";
import { queryArgument } from "./search/input.ts";

const MOST_COMMITS = 100_000;
const shortText = z.string().min(1).max(500).optional();

/** Agents give Unix time as a number, too. */
const date = z
  .preprocess((value) => (typeof value === "number" ? String(value) : value), z.string().max(100))
  .optional();

const input = z.object({
  query: queryArgument,
  author: shortText.describe("Regex on name or email"),
  path: shortText.describe("Regex on changed paths"),
  since: date.describe("ISO date or Unix time"),
  until: date,
  branch: shortText.describe("Or tag or commit (default HEAD)"),
  max_commits: z.int().min(1).max(MOST_COMMITS).default(500).describe("How far back to look"),
  top_k: z.int().min(1).max(MOST_HITS).optional(),
  mode: z.enum(["hybrid", "keyword", "vector"]).default("hybrid"),
  project: z.string().optional(),
  wait: z.boolean().optional().describe("Embed every commit before answering"),
});

export type HistoryInput = z.output<typeof input>;

export const history = defineOperation({
  input,
  async run(workspace, request, task) {
    const { searchHistory } = await import("./history/search.ts");
    return searchHistory(workspace, request, task);
  },
});
