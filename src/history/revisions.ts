/** Which commits there are. */
import { ProbeError } from "../runtime/errors.ts";
import { didYouMean } from "../runtime/wording.ts";
import type { Git } from "./git.ts";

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
  hasOlder: boolean;
}

/** The latest `most` commits that were written by `until`, in Unix time. */
export async function listWindow(git: Git, tip: string, most: number, until: number): Promise<Window> {
  const hashes: string[] = [];
  const bound = Number.isFinite(until) ? [] : [`--max-count=${most + 1}`];
  for await (const lines of git.records(["log", "--format=%H %at", ...bound, tip, ...pathspec(git)])) {
    for (const line of lines) {
      const [hash = "", time] = line.split(" ");
      if (Number(time) > until) continue;
      if (hashes.length === most) return { hashes, hasOlder: true };
      hashes.push(hash);
    }
  }
  return { hashes, hasOlder: false };
}

/** Those of the commits that no branch or tag leads to any more. */
export async function unreachable(git: Git, hashes: string[]): Promise<string[]> {
  const present = (await git.resolve(hashes)).filter((hash) => hash !== undefined);
  const loose = await git.lines(["rev-list", "--ignore-missing", "--stdin", "--not", "--all"], present);
  const kept = new Set(present).difference(new Set(loose));
  return hashes.filter((hash) => !kept.has(hash));
}
