/** The commits that changed some lines or a file, newest first. Paths here start from the top of the checkout. */
import { isWorthIndexing } from "./exclusions.ts";
import { type Git, GitFailure } from "./git.ts";
import { type Lines, tightened } from "./hunks.ts";
import { type Patch, parsePatches } from "./patch.ts";

export interface Trail {
  patches: Patch[];
  /** Whether a diff was left out because it may not be shown. */
  isWithheld: boolean;
  /** False if a partial clone lacks the old contents, so that the commits are those of the whole file, without diffs. */
  isExact: boolean;
}

const LOG = ["log", "--format=%H", "--author-date-order", "--no-ext-diff", "--no-textconv"];

async function read(git: Git, args: string[], admits: (path: string) => boolean): Promise<Omit<Trail, "isExact">> {
  let isWithheld = false;
  const noted = (isShown: boolean) => {
    isWithheld ||= !isShown;
    return isShown;
  };
  const patches: Patch[] = [];
  for await (const { hash, diffs } of parsePatches(git.records([...LOG, ...args]), (path) => noted(admits(path)))) {
    const shown = diffs.filter((diff) => noted(isWorthIndexing(diff)));
    patches.push({ hash, diffs: shown.map(({ path, lines }) => ({ path, lines: tightened(lines) })) });
  }
  return { patches, isWithheld };
}

/** Follows renames. Without `ranges`, it is the whole file's. The path is part of an option, or follows `--`. */
export async function followTrail(
  git: Git,
  tip: string,
  path: string,
  ranges: Lines[] | undefined,
  admits: (path: string) => boolean,
): Promise<Trail> {
  const wholeFile = ["--follow", tip, "--", path];
  const lines = ranges?.map(([first, last]) => `-L${first},${last}:${path}`);
  try {
    const args = lines ? ["--find-renames", ...lines, tip, "--"] : ["-U2", ...wholeFile];
    return { ...(await read(git, args, admits)), isExact: true };
  } catch (error) {
    if (!(error instanceof GitFailure && git.repository.isPartial)) throw error;
    // Only a rename that changed nothing can be seen without the contents.
    return { ...(await read(git, ["--find-renames=100%", ...wholeFile], admits)), isExact: false };
  }
}
