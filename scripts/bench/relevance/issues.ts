/** Real GitHub issues, each with the index of its repository as it was before the fix. */
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { $ } from "bun";
import * as z from "zod";
import { index } from "../../../src/operations/index.ts";
import { Workspace } from "../../../src/project/workspace.ts";
import { cloneOf, ensureFolder } from "./corpora.ts";
import type { Target } from "./metrics.ts";
import type { Folders } from "./sets.ts";

const row = z.object({
  id: z.string(),
  repo: z.string(),
  commit: z.string(),
  query: z.string(),
  lines: z.record(z.string(), z.array(z.tuple([z.number(), z.number()]))),
});

export interface Issue {
  id: string;
  repository: string;
  query: string;
  /** The lines that the fix changed. */
  targets: Target[];
  /** A folder that holds only the index. It must be searched without a refresh. */
  root: string;
}

/** Moves one folder from commit to commit, without the history, and copies its index at each. */
async function snapshot(corpora: string, { repo, commit }: z.output<typeof row>, embed: boolean, into: string) {
  const name = basename(repo);
  const clone = await cloneOf(corpora, { name, url: `https://github.com/${repo}.git` });
  const root = join(corpora, "checkouts", name);
  mkdirSync(root, { recursive: true });
  await $`git -C ${clone} --work-tree ${root} read-tree --reset -u ${commit}`.env({
    ...process.env,
    GIT_INDEX_FILE: `${root}.index`,
  });
  const workspace = new Workspace({ root });
  await index.run(workspace, { full: false, embed }, {});
  mkdirSync(join(into, ".probe"));
  await workspace.project().use(({ store }) => store.db.run("VACUUM INTO ?", [join(into, ".probe/probe.db")]));
  workspace.close();
}

/** The copies take about 10 GB, and spare every later run the hour that making them takes. */
export async function issueSet({ sets, corpora }: Folders, embed: boolean, only?: string[]): Promise<Issue[]> {
  const issues: Issue[] = [];
  for (const line of readFileSync(join(sets, "issues/issues.jsonl"), "utf8").trim().split("\n")) {
    const issue = row.parse(JSON.parse(line));
    if (only && !only.includes(basename(issue.repo))) continue;
    const embedded = join(corpora, "issues-embedded", issue.id);
    const root = embed || existsSync(embedded) ? embedded : join(corpora, "issues", issue.id);
    await ensureFolder(root, (draft) => snapshot(corpora, issue, embed, draft));
    const targets = Object.entries(issue.lines).flatMap(([path, ranges]) =>
      ranges.map(([start_line, end_line]) => ({ path, start_line, end_line })),
    );
    issues.push({ id: issue.id, repository: basename(issue.repo), query: issue.query, targets, root });
  }
  return issues;
}
