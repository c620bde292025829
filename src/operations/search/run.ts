/** A search from its arguments to its reply. */

import { estimateTokens } from "../../chunk/size.ts";
import type { ProviderSettings } from "../../models/types.ts";
import { rerankerFor, withTimeout } from "../../project/models.ts";
import type { Workspace } from "../../project/workspace.ts";
import { describeFailure } from "../../runtime/cures.ts";
import { UsageError } from "../../runtime/errors.ts";
import type { Task } from "../../runtime/task.ts";
import { parseFilter } from "../../search/query/filter.ts";
import { analyse } from "../../search/query/query.ts";
import { WEAK_SCORE } from "../../search/rank/confidence.ts";
import { RERANK_DEPTH, rerank } from "../../search/rank/rerank.ts";
import { fitToBudget, SPARE_HITS } from "../../search/reply/budget.ts";
import { atLeast, leadingGroup } from "../../search/reply/cutoff.ts";
import type { Hit } from "../../search/reply/hit.ts";
import { loadSettings } from "../../settings/load.ts";
import type { Settings } from "../../settings/schema.ts";
import type { SearchInput } from "./arguments.ts";
import { leftOut, present, rounded, withinReply } from "./present.ts";
import type { ProjectHits, SearchRequest } from "./project.ts";
import { searchProjects } from "./projects.ts";
import { rankedFinder } from "./ranked.ts";

/** Of a longer query, the reply repeats only the start. */
const ECHOED = { whole: 10_000, start: 200 };
/** A reranker and the choice of sentences read this much of a query. */
const QUERY_READ = 2000;
/** How many groups of matching lines a reply has unless `top_k` says otherwise. */
const USUAL_GROUPS = 100;
/** Of a caller's limit, the share that content may take, so that places and escapes fit beside it. */
const CONTENT_SHARE = 0.75;

type Request = Omit<SearchRequest, "limit">;

interface Answer extends Pick<ProjectHits, "files" | "refreshed" | "pending" | "warnings" | "corrected"> {
  results: ReturnType<typeof present>[];
  total_matches?: number;
  threshold_used?: number;
  threshold_lowered?: boolean;
}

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

async function everyMatch(workspace: Workspace, request: Request, tokens: number, task: Task): Promise<Answer> {
  const { exactFinder, unshownMatches } = await import("./exact.ts");
  const withContent = request.detail === "content";
  const limited = { ...request, limit: request.top_k ?? (withContent ? USUAL_GROUPS : Number.POSITIVE_INFINITY) };
  const finder = exactFinder(limited, withContent ? tokens : Number.POSITIVE_INFINITY);
  const { hits, matching = [], ...found } = await searchProjects(workspace, limited, finder, task);
  const results = withinReply(
    hits.map((hit) => present(hit, withContent, false)),
    workspace.options.replyTokens,
  );
  found.warnings.push(...unshownMatches(matching, results));
  if (matching.length === 0 && found.files > 0)
    found.warnings.push("No line of the indexed files matches. Case counts, unless a regex starts with (?i)");
  return { ...found, results, total_matches: matching.reduce((sum, { count }) => sum + count, 0) };
}

async function bestMatches(
  workspace: Workspace,
  request: Request,
  mode: "hybrid" | "keyword" | "vector",
  { search, providers }: Settings,
  tokens: number,
  task: Task,
): Promise<Answer> {
  const { like, min_score, group, top_k = search.top_k } = request;
  const reranker = request.rerank && !like && providers.reranker.name !== "none" ? providers.reranker : undefined;
  const limited = { ...request, limit: Math.max(top_k + SPARE_HITS, reranker ? RERANK_DEPTH : 0) };
  const finder = like
    ? await (await import("./like.ts")).likeFinder(workspace, limited, mode, like, task)
    : rankedFinder(limited, mode);
  const { hits: all, isUnanswered, ...found } = await searchProjects(workspace, limited, finder, task);
  const { warnings } = found;
  const query = request.query.slice(0, QUERY_READ);

  let hits = isUnanswered && min_score !== 0 ? [] : all;
  if (reranker && hits.length > 0) hits = await reranked(reranker, query, hits, warnings, task);
  hits = hits.map((hit) => ({ ...hit, score: rounded(hit.score) }));
  if (found.files > 0 && (hits[0]?.score ?? 0) < WEAK_SCORE) {
    const cure = hits.length < all.length ? ", or a least score of 0 for the closest passages" : "";
    warnings.push(`Nothing matched well; try other words, or a name from the code${cure}`);
  }
  const { hits: passing, ...threshold } = min_score === undefined ? { hits } : atLeast(hits, min_score);
  hits = group ? leadingGroup(passing.slice(0, top_k), group) : passing;

  const withContent = request.detail === "content";
  const { kept, left } = fitToBudget(hits, analyse(query), withContent ? tokens : Number.POSITIVE_INFINITY, top_k);
  const results = withinReply(
    kept.map((hit) => present(hit, withContent, request.explain)),
    workspace.options.replyTokens,
  );
  const isAtLimit = results.length < kept.length || tokens < (request.max_tokens ?? search.max_tokens);
  warnings.push(
    ...leftOut(
      [...kept.slice(results.length), ...left],
      isAtLimit ? "narrow the search for the rest" : "raise max_tokens for the rest",
    ),
  );
  return { ...found, ...threshold, results };
}

export async function runSearch(workspace: Workspace, input: SearchInput, task: Task) {
  const started = performance.now();
  const { mode } = input;
  const isExact = mode === "exact" || mode === "regex";
  const query = (isExact ? input.query : input.query?.trim()) ?? "";
  if (!query && !input.like) {
    const fault = input.query === undefined ? "is required" : "must not be empty";
    throw new UsageError(`query ${fault}; give words to search for, or a place for like`);
  }
  if (isExact && input.like) throw new UsageError(`like does not go with mode ${mode}; leave one out`);
  const request = { ...input, query, condition: input.filter && parseFilter(input.filter) };
  const { root, replyTokens = Number.POSITIVE_INFINITY } = workspace.options;
  const { settings } = loadSettings(root);
  const tokens = Math.min(input.max_tokens ?? settings.search.max_tokens, replyTokens * CONTENT_SHARE);
  const answer = await (isExact
    ? everyMatch(workspace, request, tokens, task)
    : bestMatches(workspace, request, mode, settings, tokens, task));
  return {
    query: query.length > ECHOED.whole ? `${query.slice(0, ECHOED.start).toWellFormed()}…` : query,
    corrected: answer.corrected,
    results: answer.results,
    total_matches: answer.total_matches,
    total_tokens: answer.results.reduce((sum, { content = "" }) => sum + estimateTokens(content), 0),
    sources_searched: answer.files,
    threshold_used: answer.threshold_used,
    threshold_lowered: answer.threshold_lowered,
    refreshed: answer.refreshed,
    pending_embeddings: answer.pending,
    elapsed_seconds: rounded((performance.now() - started) / 1000),
    warnings: answer.warnings,
  };
}

export type SearchReply = Awaited<ReturnType<typeof runSearch>>;
