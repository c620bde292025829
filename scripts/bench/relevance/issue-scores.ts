/** Asks each issue's index the issue's whole text, through the real search operation. */
import { search } from "../../../src/operations/search.ts";
import { searchText } from "../../../src/operations/text/search.ts";
import { Workspace } from "../../../src/project/workspace.ts";
import type { Issue } from "./issues.ts";
import { hits, mean, sum } from "./metrics.ts";
import { markdownTable } from "./report.ts";

export interface IssueOutcome {
  issue: Issue;
  /** Of the first right file, from 1. Infinite if there is none. */
  rank: number;
  score: number;
  lines: { json: boolean; text: boolean };
  characters: { json: number; text: number };
}

/** Only a numbered line counts as shown. */
function showsChange(text: string, { targets }: Issue): boolean {
  let file = "";
  return text.split("\n").some((row) => {
    const line = Number(/^\d+(?=\s|$)/.exec(row)?.[0]);
    if (!line) file = /^(\S+):\d+-\d+/.exec(row)?.[1] ?? file;
    return targets.some((target) => hits({ file, start_line: line, end_line: line }, target));
  });
}

export async function runIssue(issue: Issue, mode: "keyword" | "hybrid"): Promise<IssueOutcome> {
  const workspace = new Workspace({ root: issue.root });
  const ask = (more: object) => search.run(workspace, search.input.parse({ query: issue.query, mode, ...more }), {});
  const [places, reply] = [await ask({ top_k: 50, detail: "locations" }), await ask({})];
  workspace.close();
  const files = [...new Set(places.results.map(({ file }) => file))];
  const wanted = new Set(issue.targets.map(({ path }) => path));
  const text = [searchText(reply), ...reply.warnings].join("\n");
  return {
    issue,
    rank: files.findIndex((file) => wanted.has(file)) + 1 || Number.POSITIVE_INFINITY,
    score: reply.results[0]?.score ?? 0,
    lines: {
      json: reply.results.some((hit) => issue.targets.some((target) => hits(hit, target))),
      text: showsChange(text, issue),
    },
    characters: { json: JSON.stringify(reply).length, text: text.length },
  };
}

export function issueTable(mode: string, outcomes: IssueOutcome[]): string {
  const row = (name: string, own: IssueOutcome[]) => [
    name,
    String(own.length),
    mean(own.map(({ rank }) => Number(rank === 1))),
    mean(own.map(({ rank }) => Number(rank <= 5))),
    mean(own.map(({ lines }) => Number(lines.json))),
    mean(own.map(({ lines }) => Number(lines.text))),
    sum(own.map(({ characters }) => characters.text)) / sum(own.map(({ characters }) => characters.json)),
  ];
  const byRepository = [...Map.groupBy(outcomes, ({ issue }) => issue.repository)];
  return markdownTable(
    [`issues, ${mode}`, "queries", "first", "five", "lines", "lines in text", "size of text"],
    [...byRepository.map(([name, own]) => row(name, own)), row("**all**", outcomes)],
  );
}
