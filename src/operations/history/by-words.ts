/** Ranks commits against a query, through the history index. */
import { pathJudge } from "../../history/exclusions.ts";
import { findCommits } from "../../history/find.ts";
import type { Git } from "../../history/git.ts";
import { refreshHistory } from "../../history/refresh.ts";
import { listWindow, resolveTip } from "../../history/revisions.ts";
import { storedCommits } from "../../history/rows.ts";
import { finishBacklog } from "../../indexing/backlog.ts";
import { embedHistoryLater, useHistory } from "../../project/history-index.ts";
import type { OpenProject } from "../../project/project.ts";
import { checkMode, matchingFor, reportPending } from "../../project/vectors.ts";
import type { Workspace } from "../../project/workspace.ts";
import type { Task } from "../../runtime/task.ts";
import { counted } from "../../runtime/wording.ts";
import { analyse } from "../../search/query/query.ts";
import { retryRefused } from "../../store/embeddings.ts";
import type { Filters, HistoryInput } from "./arguments.ts";
import { type Found, gapsIn, partialClone } from "./reply.ts";

export interface Request {
  workspace: Workspace;
  project: OpenProject;
  git: Git;
  input: HistoryInput;
  filters: Filters;
  task: Task;
}

/** How many commits are indexed unless the user says. A date to go back to asks for more, though not for hours of work. */
const DEFAULT_COMMITS = { latest: 500, since: 5000 };

export function mostCommits({ max_commits, since }: HistoryInput): number {
  return max_commits ?? DEFAULT_COMMITS[since === undefined ? "latest" : "since"];
}

export function mostHits({ input, project }: Request): number {
  return input.top_k ?? project.settings.search.top_k;
}

/** Indexes the commits, which are given newest first, and ranks those that pass the filters. */
export function rankCommits(request: Request, query: string, hashes: string[], hasOlder: boolean): Promise<Found> {
  const { workspace, project, git, input, filters, task } = request;
  checkMode(project, input.mode);
  return useHistory(project, async (history) => {
    const { store, backlog, settings } = history;
    const refreshed = await refreshHistory(
      { store, git, admits: pathJudge(history.root, history.rules) },
      hashes,
      task,
    );
    if (backlog && input.wait) {
      retryRefused(store, backlog.embedder.identity);
      await finishBacklog(backlog, task);
    }
    const matching = await matchingFor(history, input.mode, query, task);
    const found = store.read(() => {
      const window = storedCommits(store, hashes).commits;
      const commits = window.filter(({ commit }) => filters.passes(commit));
      const hits = findCommits(store, analyse(query), {
        commits,
        ...matching,
        limit: mostHits(request),
        keywordWeight: settings.search.keyword_weight,
        isShown: filters.isShown,
      });
      const lacking = window.filter(({ notice }) => notice !== null).length;
      const covered = window.map(({ commit }) => commit);
      history.warnings.push(...gapsIn(covered, git.repository.boundary, lacking));
      return {
        hits,
        commits_searched: commits.length,
        looked_back: { commits: window.length, to: covered.at(-1)?.date ?? null, older_commits: hasOlder },
      };
    });
    const pending_embeddings = reportPending(history, input.mode, "probe history --wait");
    embedHistoryLater(workspace, history);
    return { ...found, refreshed, pending_embeddings };
  });
}

export async function searchByWords(request: Request, query: string): Promise<Found> {
  const { project, git, input, filters } = request;
  const tip = await resolveTip(git, input.branch);
  const { hashes, hasOlder, isNarrowed } = await listWindow(git, tip, mostCommits(input), filters);
  const found = await rankCommits(request, query, hashes, hasOlder);
  if (!isNarrowed) {
    const lacks = partialClone(`the trees that tell which commits touched ${git.repository.prefix}`);
    project.warnings.push(`Searched the messages of the whole repository. ${lacks}`);
  }
  if (hasOlder && input.since !== undefined) {
    project.warnings.push(
      `Stopped after ${counted(hashes.length, "commit")}, at ${found.looked_back.to?.slice(0, 10)}, before reaching ${input.since}; raise --max-commits, or go on from there with --until`,
    );
  }
  if (found.commits_searched === 0) {
    const cure = hasOlder ? "loosen them, or look further back with --max-commits" : "loosen them";
    const isUntouched = hashes.length === 0 && input.since === undefined && input.until === undefined;
    project.warnings.push(
      isUntouched ? `No commit has touched ${project.root} yet` : `No commit passes the filters; ${cure}`,
    );
  }
  return found;
}
