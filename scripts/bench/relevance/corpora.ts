/** Lays out the corpora as folders that probe can index. Whatever is there already is kept, with its index. */
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { $ } from "bun";

export interface Repository {
  name: string;
  url: string;
  revision: string;
  benchmark_root?: string;
}

/** Fills a folder under another name first, so that an interrupted run leaves no half corpus. */
export async function ensureFolder(folder: string, fill: (draft: string) => Promise<unknown>): Promise<string> {
  if (existsSync(folder)) return folder;
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  await fill(draft);
  renameSync(draft, folder);
  return folder;
}

export function cloneOf(corpora: string, { name, url }: Pick<Repository, "name" | "url">): Promise<string> {
  return ensureFolder(join(corpora, "clones", name), (into) => $`git clone --quiet --no-checkout ${url} ${into}`);
}

/** The repository's files at its revision, or at the newest where that is missing: all, or those below `subfolder`. */
export function exportRepository(
  corpora: string,
  set: string,
  repository: Repository,
  subfolder = "",
): Promise<string> {
  return ensureFolder(join(corpora, set, repository.name), async (draft) => {
    const clone = await cloneOf(corpora, repository);
    const isKnown = (await $`git -C ${clone} cat-file -e ${repository.revision}`.nothrow().quiet()).exitCode === 0;
    // Unlike `git archive`, this keeps the tests and docs that a repository marks as export-ignore.
    const git = ["git", "-C", clone, "--work-tree", draft];
    const env = { ...process.env, GIT_INDEX_FILE: `${draft}.index` };
    await $`${git} read-tree ${`${isKnown ? repository.revision : "HEAD"}:${subfolder}`} && ${git} checkout-index --all`.env(
      env,
    );
    rmSync(env.GIT_INDEX_FILE);
  });
}
