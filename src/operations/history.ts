import * as z from "zod";
import { Git } from "../history/git.ts";
import { findRepository } from "../history/repository.ts";
import { embedHistoryInBackground } from "../project/history-index.ts";
import type { Workspace } from "../project/workspace.ts";
import { UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { filtersOf, type HistoryInput, historyInput } from "./history/arguments.ts";
import { searchCommits } from "./history/by-hash.ts";
import { searchByPlace } from "./history/by-place.ts";
import { findPlace, type Place } from "./history/place.ts";
import { present } from "./history/reply.ts";
import { defineOperation, READ_ONLY } from "./operation.ts";
import { historyText } from "./text/history.ts";

function describePlace({ file, ranges, symbol }: Place) {
  return { file, start_line: ranges?.[0]?.[0], end_line: ranges?.at(-1)?.[1], symbol };
}

async function searchHistory(workspace: Workspace, input: HistoryInput, task: Task) {
  const { query = "", at } = input;
  if (!query && at === undefined)
    throw new UsageError("Say what to look for: give a query, or a place with --at FILE:LINE or --at SYMBOL");
  const filters = filtersOf(input);
  const chosen = workspace.project(input.project);
  using git = new Git(findRepository(chosen.root), task.signal);
  const place = at === undefined ? undefined : await findPlace(workspace, input.project, at, task);
  return await chosen.use(async (project) => {
    const request = { workspace, project, git, input, filters, task };
    const { hits, ...coverage } = await (place ? searchByPlace(request, place) : searchCommits(request, query));
    return {
      query,
      at: place && describePlace(place),
      results: hits.map((hit) => present(hit, filters)),
      ...coverage,
      warnings: [...new Set([...filters.warnings, ...(place?.warnings ?? []), ...project.warnings])],
    };
  });
}

export const history = defineOperation({
  input: historyInput,
  run: searchHistory,
  command: {
    input: historyInput.extend({ background: z.boolean().optional() }),
    positionals: ["query"],
    flags: {
      query: { description: "A question in plain words, an identifier, or a commit's hash" },
      at: { hint: "PLACE", description: "The commits that changed FILE:LINE, FILE:A-B, a file or a symbol" },
      author: { hint: "REGEX", description: "Only commits whose author's name or email matches" },
      path: { hint: "REGEX", description: "Only commits that change a matching path (a regex, not a glob)" },
      since: { hint: "DATE", description: 'Only from this date on: ISO, Unix time or "2 weeks ago"' },
      until: { hint: "DATE", description: "Only up to and including this date" },
      branch: { hint: "NAME", description: "The branch, tag or commit to look back from (default HEAD)" },
      max_commits: { description: "How many commits to look back (default 500, or 5000 with --since)" },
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
    description: "Search git commits: when, why and by whom something changed.",
    annotations: READ_ONLY,
    text: historyText,
    forTheRest: "narrow the dates, the path or the author",
  },
});
