/** Which commits there are. */
import { ProbeError } from "../runtime/errors.ts";
import { didYouMean } from "../runtime/wording.ts";
import type { Period } from "./dates.ts";
import { type Git, GitFailure } from "./git.ts";

/** A ref or hash, perhaps with `~2` or `^`. Git's other notations search messages or read the configuration. */
const REVISION = /^[^\0- :{]+$/;

/** The commit that a branch, tag or hash names. It reaches git on standard input, so it can never be an option. */
export async function resolveTip(git: Git, branch: string | undefined): Promise<string> {
  const names = branch === undefined ? ["HEAD"] : REVISION.test(branch) ? [branch, `origin/${branch}`] : [];
  const tip = (await git.resolve(names.map((name) => `${name}^{commit}`))).find(Boolean);
  if (tip) return tip;
  if (branch === undefined)
    throw new ProbeError(`The current branch of ${git.repository.top} has no commits yet; commit, or name a branch`);
  const known = await git.lines(["for-each-ref", "--count=5000", "--format=%(refname:lstrip=2)"]);
  throw new ProbeError(
    `Unknown branch "${branch}"${didYouMean(branch, known)}; give a branch, tag or commit that \`git log\` knows`,
  );
}

/** Limits a command to the project's folder. */
export function pathspec(git: Git): string[] {
  const { prefix } = git.repository;
  return prefix ? ["--", prefix] : ["--"];
}

export interface Window {
  /** Newest first. */
  hashes: string[];
  /** Whether it stopped before the commits of the period ran out. */
  hasOlder: boolean;
  /** False if the clone lacks the trees that say which commits touched the project's folder, so that all count. */
  isNarrowed: boolean;
}

/** Rebases and wrong clocks put dates out of order, so a period has ended only after this many older commits in a row. */
const OLDER_IN_A_ROW = 1000;

async function listCommits(git: Git, tip: string, paths: string[], most: number, { since, until }: Period) {
  const hashes: string[] = [];
  const bound = Number.isFinite(since) || Number.isFinite(until) ? [] : [`--max-count=${most + 1}`];
  let older = 0;
  for await (const lines of git.records(["log", "--format=%H %at %ct", ...bound, tip, ...paths])) {
    for (const line of lines) {
      const [hash = "", written, committed] = line.split(" ");
      older = Math.max(Number(written), Number(committed)) < since ? older + 1 : 0;
      if (older === OLDER_IN_A_ROW) return { hashes, hasOlder: false };
      if (Number(written) < since || Number(written) > until) continue;
      if (hashes.length === most) return { hashes, hasOlder: true };
      hashes.push(hash);
    }
  }
  return { hashes, hasOlder: false };
}

/** The latest `most` commits that were written in the period. */
export async function listWindow(git: Git, tip: string, most: number, period: Period): Promise<Window> {
  try {
    return { ...(await listCommits(git, tip, pathspec(git), most, period)), isNarrowed: true };
  } catch (error) {
    if (!(error instanceof GitFailure && git.repository.isPartial && git.repository.prefix)) throw error;
    return { ...(await listCommits(git, tip, ["--"], most, period)), isNarrowed: false };
  }
}

/** Those of the commits that no branch or tag leads to any more. */
export async function unreachable(git: Git, hashes: string[]): Promise<string[]> {
  const present = (await git.resolve(hashes)).filter((hash) => hash !== undefined);
  const loose = await git.lines(["rev-list", "--ignore-missing", "--stdin", "--not", "--all"], present);
  const kept = new Set(present).difference(new Set(loose));
  return hashes.filter((hash) => !kept.has(hash));
}
