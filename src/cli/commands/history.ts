import * as z from "zod";
import { embedHistoryInBackground } from "../../operations/history/open.ts";
import { history } from "../../operations/history.ts";
import { defineCommand } from "../command.ts";
import { renderHistory } from "../terminal/commits.ts";
import { notifyRefresh } from "../terminal/locations.ts";

export const command = defineCommand({
  input: history.input.extend({ background: z.boolean().optional() }),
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
    input.background ? void (await embedHistoryInBackground(workspace, task)) : history.run(workspace, input, task),
  render(result) {
    if (!result) return "";
    notifyRefresh(result.refreshed);
    return renderHistory(result);
  },
});
