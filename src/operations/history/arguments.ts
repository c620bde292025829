import * as z from "zod";
import { type Period, parseDates } from "../../history/dates.ts";
import { globHint } from "../../history/glob.ts";
import type { Commit } from "../../history/log.ts";
import { patternMatcher } from "../../history/pattern.ts";
import { UsageError } from "../../runtime/errors.ts";
import { MOST_HITS } from "../../settings/limits.ts";
import { queryArgument } from "../search/arguments.ts";

const MOST_COMMITS = 100_000;
const shortText = z.string().min(1).max(500).optional();

/** Agents give Unix time as a number, too. */
const date = z
  .preprocess((value) => (typeof value === "number" ? String(value) : value), z.string().max(100))
  .optional();

export const historyInput = z.object({
  query: queryArgument.optional().describe("Words or a hash"),
  at: z.string().trim().min(1).max(1000).optional().describe("FILE:LINE, FILE:A-B or symbol: its commits"),
  author: shortText.describe("Regex on name or email"),
  path: shortText.describe("Regex on changed paths"),
  since: date.describe("ISO date"),
  until: date,
  branch: shortText,
  max_commits: z.int().min(1).max(MOST_COMMITS).optional().describe("Default 500"),
  top_k: z.int().min(1).max(MOST_HITS).optional(),
  mode: z.enum(["hybrid", "keyword", "vector"]).default("hybrid"),
  project: z.string().optional(),
  wait: z.boolean().optional().describe("Embed every commit before answering"),
});

export type HistoryInput = z.output<typeof historyInput>;

export interface Filters extends Period {
  passes(commit: Commit): boolean;
  /** Whether a file's diff is one to show. */
  isShown(path: string): boolean;
  warnings: string[];
}

/** A glob that happens to be a valid regular expression is still read as one, with a warning. */
function pathMatcher(pattern: string, hint: string | undefined) {
  try {
    return patternMatcher("path", pattern, "");
  } catch (error) {
    throw hint ? new UsageError(hint) : error;
  }
}

export function filtersOf(input: HistoryInput): Filters {
  const { since, until } = parseDates(input.since, input.until);
  const hint = input.path && globHint(input.path);
  const byAuthor = input.author === undefined ? undefined : patternMatcher("author", input.author, "i");
  const byPath = input.path === undefined ? undefined : pathMatcher(input.path, hint);
  const passes = ({ time, author, email, files }: Commit) =>
    time >= since &&
    time <= until &&
    (!byAuthor || [author, email, `${author} <${email}>`].some(byAuthor)) &&
    (!byPath || files.some(byPath));
  return { since, until, passes, isShown: byPath ?? (() => true), warnings: hint ? [hint] : [] };
}
