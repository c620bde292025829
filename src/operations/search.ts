import * as z from "zod";
import { estimateTokens } from "../chunk/size.ts";
import type { ProviderSettings } from "../models/types.ts";
import { rerankerFor, withTimeout } from "../project/models.ts";
import type { Workspace } from "../project/workspace.ts";
import { describeFailure } from "../runtime/cures.ts";
import type { Task } from "../runtime/task.ts";
import { parseFilter } from "../search/query/filter.ts";
import { analyse } from "../search/query/query.ts";
import { WEAK_SCORE } from "../search/rank/confidence.ts";
import { RERANK_DEPTH, rerank } from "../search/rank/rerank.ts";
import { fitToBudget } from "../search/reply/budget.ts";
import { atLeast, leadingGroup } from "../search/reply/cutoff.ts";
import type { Hit } from "../search/reply/hit.ts";
import { loadSettings } from "../settings/load.ts";
import { defineOperation, READ_ONLY } from "./operation.ts";
import { pairsFlag, readPairs } from "./pairs.ts";
import { searchInput } from "./search/arguments.ts";
import { ALL_PROJECTS, searchProjects } from "./search/projects.ts";

async function reranked(
  provider: ProviderSettings,
  query: string,
  hits: Hit[],
  warnings: string[],
  task: Task,
): Promise<Hit[]> {
  const reranker = rerankerFor(provider);
  try {
    return reranker ? await withTimeout(provider, task, (limited) => rerank(reranker, query, hits, limited)) : hits;
  } catch (error) {
    task.signal?.throwIfAborted();
    warnings.push(`Not reranked: ${describeFailure(error)}`);
    return hits;
  }
}

function rounded(value: number): number {
  return Math.round(value * 1000) / 1000;
}

/** `line_start` and `line_end` are the Python tool's names for the same lines. */
function present({ content, explain, ...hit }: Hit, withContent: boolean, explained: boolean | undefined) {
  return {
    ...hit,
    line_start: hit.start_line,
    line_end: hit.end_line,
    explain: explained
      ? Object.fromEntries(Object.entries(explain ?? {}).map(([name, value]) => [name, rounded(value)]))
      : undefined,
    content: withContent ? content : undefined,
  };
}

/** As many hits as the caller can take in one reply. */
function withinReply<T>(workspace: Workspace, hits: T[], warnings: string[]): T[] {
  let left = workspace.options.replyTokens;
  const kept = hits.filter((hit) => {
    if (left !== undefined) left -= estimateTokens(JSON.stringify(hit));
    return left === undefined || left >= 0;
  });
  if (kept.length < hits.length)
    warnings.push(`Cut to ${kept.length} of ${hits.length} hits to fit one reply; narrow the search for the rest`);
  return kept;
}

async function runSearch(workspace: Workspace, input: z.output<typeof searchInput>, task: Task) {
  const started = performance.now();
  const { settings } = loadSettings(workspace.options.root);
  const topK = input.top_k ?? settings.search.top_k;
  const reranker =
    input.rerank && settings.providers.reranker.name !== "none" ? settings.providers.reranker : undefined;
  const condition = input.filter && parseFilter(input.filter);
  const query = analyse(input.query);
  const limit = reranker ? Math.max(topK, RERANK_DEPTH) : topK;
  const { warnings, ...found } = await searchProjects(workspace, { ...input, query, condition, limit }, task);

  let hits = reranker ? await reranked(reranker, input.query, found.hits, warnings, task) : found.hits;
  hits = hits.slice(0, topK).map((hit) => ({ ...hit, score: rounded(hit.score) }));
  if (found.files > 0 && (hits[0]?.score ?? 0) < WEAK_SCORE)
    warnings.push("Nothing matched well; try other words, or a name from the code");
  const { hits: passing, ...threshold } = input.min_score === undefined ? { hits } : atLeast(hits, input.min_score);
  hits = input.group ? leadingGroup(passing, input.group) : passing;

  const withContent = input.detail === "content";
  if (withContent) hits = fitToBudget(hits, query, input.max_tokens ?? settings.search.max_tokens);
  const results = withinReply(
    workspace,
    hits.map((hit) => present(hit, withContent, input.explain)),
    warnings,
  );
  return {
    query: input.query,
    results,
    total_tokens: results.reduce((sum, { content = "" }) => sum + estimateTokens(content), 0),
    sources_searched: found.files,
    ...threshold,
    refreshed: found.refreshed,
    pending_embeddings: found.pending,
    elapsed_seconds: rounded((performance.now() - started) / 1000),
    warnings,
  };
}

export const search = defineOperation({
  input: searchInput,
  run: runSearch,
  command: {
    input: searchInput.omit({ detail: true }).extend({
      where: pairsFlag.describe("Only where this metadata has this value"),
      all_projects: z.boolean().optional().describe("Search this project and every registered one"),
      files: z.boolean().optional().describe("Show only where the hits are"),
    }),
    positionals: ["query"],
    flags: {
      top_k: { short: "k" },
      file_types: { name: "type", hint: "TYPE", description: "Only code, markdown, text, pdf, docx or html" },
      mode: { hint: "MODE", description: "hybrid (default), keyword or vector" },
      paths: { name: "path", hint: "GLOB" },
      exclude: { hint: "GLOB" },
      languages: { name: "lang", hint: "NAME" },
      extensions: { name: "ext", hint: "EXT" },
      rerank: { description: "Skip the reranker" },
      group: { hint: "GROUP", description: "Stop at the first (similar) or second (related) large gap in scores" },
      projects: { name: "project", hint: "NAME", description: "Search these registered projects instead" },
      where: { hint: "KEY=VALUE", keepCommas: true },
      files: { short: "l" },
    },
    run(workspace, { where, all_projects, files, ...input }, task) {
      const equalities = readPairs(where).map(([key, values]) => ({ [key]: { $in: values } }));
      const filter = equalities.length > 0 ? { $and: [input.filter ?? {}, ...equalities] } : input.filter;
      const projects = all_projects ? [ALL_PROJECTS] : input.projects;
      return runSearch(workspace, { ...input, filter, projects, detail: files ? "locations" : "content" }, task);
    },
  },
  tool: {
    description:
      "Search the project's code, docs and PDFs by meaning and by keyword. Returns the best passages with file, lines and a score from 0 to 1. Always current: no indexing step is needed.",
    annotations: READ_ONLY,
  },
});
