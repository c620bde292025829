/** What the three ways to ask (by words, by hash, by place) give, and how a commit is shown. */
import type { Commit } from "../../history/log.ts";
import { clip, counted } from "../../runtime/wording.ts";
import type { Filters } from "./arguments.ts";

export interface Hit {
  commit: Commit;
  score: number;
  /** `omitted` counts changed lines, where the text is the start of the diff rather than its best match. */
  diff: { file: string; text: string; omitted?: number } | undefined;
}

export interface Found {
  hits: Hit[];
  commits_searched: number;
  looked_back: { commits: number; to: string | null; older_commits: boolean };
  refreshed: { added: number; changed: number; removed: number };
  pending_embeddings: number;
}

/** For an answer that came from git alone. */
export const INDEX_UNUSED = { refreshed: { added: 0, changed: 0, removed: 0 }, pending_embeddings: 0 };

export const SHALLOW =
  "This clone is shallow, so older commits and the oldest one's diff are missing; `git fetch --unshallow` gets them";

export function partialClone(lacks: string): string {
  return `This partial clone lacks ${lacks}, and probe fetches nothing; \`git fetch --refetch --no-filter\` gets them`;
}

/** What the clone lacks of these commits, and how to get it. */
export function gapsIn(commits: Commit[], boundary: Set<string>, lackingDiffs: number): string[] {
  return [
    commits.some(({ hash }) => boundary.has(hash)) && SHALLOW,
    lackingDiffs > 0 && partialClone(`the diffs of ${counted(lackingDiffs, "commit")}`),
  ].filter((gap) => gap !== false);
}

const MOST_FILES_SHOWN = 20;
const LONGEST_MESSAGE_SHOWN = 600;

export function present({ commit, score, diff }: Hit, { isShown }: Filters) {
  const [subject = "", ...body] = commit.message.split(/\r?\n/);
  const shortened = (text: string) => clip(text, LONGEST_MESSAGE_SHOWN);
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
    diff_lines_omitted: diff?.omitted || undefined,
  };
}
