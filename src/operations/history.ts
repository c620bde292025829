import * as z from "zod";
import { parseDates } from "../history/dates.ts";
import { pathJudge } from "../history/exclusions.ts";
import { type CommitHit, findCommits } from "../history/find.ts";
import { Git } from "../history/git.ts";
import type { Commit } from "../history/log.ts";
import { patternMatcher } from "../history/pattern.ts";
import { refreshHistory } from "../history/refresh.ts";
import { findRepository } from "../history/repository.ts";
import { listWindow, resolveTip } from "../history/revisions.ts";
import { type StoredCommit, storedCommits } from "../history/rows.ts";
import { finishBacklog } from "../indexing/backlog.ts";
import { embedHistoryInBackground, embedHistoryLater, useHistory } from "../project/history-index.ts";
import type { OpenProject } from "../project/project.ts";
import { checkMode, matchingFor, reportPending } from "../project/vectors.ts";
import type { Workspace } from "../project/workspace.ts";
import type { Task } from "../runtime/task.ts";
import { counted } from "../runtime/wording.ts";
import { analyse } from "../search/query/query.ts";
import { MOST_HITS } from "../settings/limits.ts";
import { retryRefused } from "../store/embeddings.ts";
import { defineOperation, READ_ONLY } from "./operation.ts";
import { queryArgument } from "./search/arguments.ts";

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

type HistoryInput = z.output<typeof input>;

const MOST_FILES_SHOWN = 20;
const LONGEST_MESSAGE_SHOWN = 600;

function filtersOf(input: HistoryInput) {
  const { since, until } = parseDates(input.since, input.until);
  const byAuthor = input.author === undefined ? undefined : patternMatcher("author", input.author, "i");
  const byPath = input.path === undefined ? undefined : patternMatcher("path", input.path, "");
  const passes = ({ time, author, email, files }: Commit) =>
    time >= since &&
    (!byAuthor || [author, email, `${author} <${email}>`].some(byAuthor)) &&
    (!byPath || files.some(byPath));
  return { since, until, passes, isShown: byPath ?? (() => true) };
}
type Filters = ReturnType<typeof filtersOf>;

function shortened(text: string): string {
  return text.length > LONGEST_MESSAGE_SHOWN ? `${text.slice(0, LONGEST_MESSAGE_SHOWN).toWellFormed()}…` : text;
}

function present({ commit, score, diff }: CommitHit, { isShown }: Filters) {
  const [subject = "", ...body] = commit.message.split(/\r?\n/);
  // In a list that is cut, the files that matched must stay.
  const worth = (file: string) => Number(file === diff?.file) + Number(isShown(file));
  const omitted = commit.files.length - MOST_FILES_SHOWN;
  return {
    score: Math.round(score * 1000) / 1000,
    commit: commit.hash,
    author: shortened(commit.author),
    email: shortened(commit.email),
    date: commit.date,
    subject: shortened(subject),
    body: shortened(body.join("\n").trim()) || undefined,
    files: omitted > 0 ? commit.files.toSorted((a, b) => worth(b) - worth(a)).slice(0, MOST_FILES_SHOWN) : commit.files,
    files_omitted: omitted > 0 ? omitted : undefined,
    diff_file: diff?.file ?? null,
    diff: diff?.text ?? null,
  };
}

/** What the clone lacks, and how to get it. */
function gapsIn(commits: StoredCommit[], boundary: Set<string>): string[] {
  const lacking = commits.filter(({ notice }) => notice !== null).length;
  return [
    commits.some(({ commit }) => boundary.has(commit.hash)) &&
      "This clone is shallow, so older commits and the oldest one's diff are missing; `git fetch --unshallow` gets them",
    lacking > 0 &&
      `This partial clone lacks the diffs of ${counted(lacking, "commit")}, and probe fetches nothing; \`git fetch --refetch --no-filter\` gets them`,
  ].filter((gap) => gap !== false);
}

async function searchIndex(history: OpenProject, git: Git, input: HistoryInput, filters: Filters, task: Task) {
  const { store, backlog, settings, warnings } = history;
  checkMode(history, input.mode);
  const tip = await resolveTip(git, input.branch);
  const { hashes, hasOlder } = await listWindow(git, tip, input.max_commits, filters.until);
  const refreshed = await refreshHistory({ store, git, admits: pathJudge(history.root, history.rules) }, hashes, task);
  if (backlog && input.wait) {
    retryRefused(store, backlog.embedder.identity);
    await finishBacklog(backlog, task);
  }
  const matching = await matchingFor(history, input.mode, input.query, task);

  return store.read(() => {
    const window = storedCommits(store, hashes).commits;
    const commits = window.filter(({ commit }) => filters.passes(commit));
    const hits = findCommits(store, analyse(input.query), {
      commits,
      ...matching,
      limit: input.top_k ?? settings.search.top_k,
      keywordWeight: settings.search.keyword_weight,
      isShown: filters.isShown,
    });
    const oldest = window.at(-1)?.commit;
    const older = hasOlder && (oldest?.time ?? 0) >= filters.since;
    warnings.push(...gapsIn(window, git.repository.boundary));
    if (commits.length === 0) {
      const cure = older ? "loosen them, or look further back with --max-commits" : "loosen them";
      const isUntouched = hashes.length === 0 && input.until === undefined;
      warnings.push(
        isUntouched ? `No commit has touched ${history.root} yet` : `No commit passes the filters; ${cure}`,
      );
    }
    return {
      results: hits.map((hit) => present(hit, filters)),
      commits_searched: commits.length,
      looked_back: { commits: window.length, to: oldest?.date ?? null, older_commits: older },
      refreshed,
    };
  });
}

async function searchHistory(workspace: Workspace, input: HistoryInput, task: Task) {
  const filters = filtersOf(input);
  const project = workspace.project(input.project);
  using git = new Git(findRepository(project.root), task.signal);
  return await project.use((open) =>
    useHistory(open, async (history) => {
      const found = await searchIndex(history, git, input, filters, task);
      const pending = reportPending(history, input.mode, "probe history --wait");
      embedHistoryLater(workspace, history);
      return { query: input.query, ...found, pending_embeddings: pending, warnings: history.warnings };
    }),
  );
}

export const history = defineOperation({
  input,
  run: searchHistory,
  command: {
    input: input.extend({ background: z.boolean().optional() }),
    positionals: ["query"],
    flags: {
      query: { description: "A question in plain words, an identifier, or a commit's hash" },
      author: { hint: "REGEX", description: "Only commits whose author's name or email matches" },
      path: { hint: "REGEX", description: "Only commits that change a matching path" },
      since: { hint: "DATE", description: 'Only from this date on: ISO, Unix time or "2 weeks ago"' },
      until: { hint: "DATE", description: "Only up to and including this date" },
      branch: { hint: "NAME", description: "The branch, tag or commit to look back from (default HEAD)" },
      max_commits: { description: "How many commits to look back (default 500)" },
      top_k: { short: "k", description: "Most results (default 10)" },
      mode: { hint: "MODE", description: "hybrid (default), keyword or vector" },
      project: { hint: "NAME", description: "Search this registered project instead" },
      background: { hidden: true },
    },
    run: async (workspace, input, task) =>
      input.background ? void (await embedHistoryInBackground(workspace, task)) : searchHistory(workspace, input, task),
  },
  tool: {
    omit: ["wait"],
    description:
      "Search git commit messages, paths and diffs by meaning and keyword: when, why and by whom something changed.",
    annotations: READ_ONLY,
  },
});
