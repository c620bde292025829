/** The team store's default namespace: a name on which every clone of a repository agrees. */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Checkout, checkoutAt, enclosingCheckout } from "../files/git-checkout.ts";
import { repositoryConfig } from "../files/git-config.ts";
import { Git } from "../history/git.ts";
import { findRepository } from "../history/repository.ts";

/** For a project outside git. Rows are keyed by content, so projects that share a namespace do each other no harm. */
const WITHOUT_REPOSITORY = "default";

const MOST_LOCAL_ORIGINS = 5;
/** A URL, or `host:path`. One letter before the colon is a drive. */
const ON_NETWORK = /^(?!file:)[^/\\]{2,}:/;

function originOf(checkout: Checkout): string | undefined {
  const remotes = repositoryConfig(checkout).filter(([key]) => /^remote\..*\.url$/.test(key));
  return (remotes.find(([key]) => key === "remote.origin.url") ?? remotes[0])?.[1];
}

function repositoryAt(path: string): Checkout | undefined {
  if (existsSync(join(path, ".git"))) return checkoutAt(path);
  return existsSync(join(path, "HEAD")) ? { top: path, gitFolder: path, commonFolder: path } : undefined;
}

async function firstCommit(root: string, source: Checkout): Promise<string | undefined> {
  try {
    const own = findRepository(root);
    // A shallow clone does not have it.
    using git = new Git(own.boundary.size > 0 ? { ...own, ...source } : own, undefined);
    return (await git.lines(["rev-list", "--max-parents=0", "--first-parent", "HEAD"]))[0];
  } catch {
    // There is no git, or no commit yet.
    return undefined;
  }
}

/**
 * The repository's name at its origin, without host or owner, so that SSH and HTTPS clones, forks and the shallow
 * clones of CI agree. One that is on no server goes by its first commit.
 */
export async function defaultNamespace(root: string): Promise<string> {
  let source = enclosingCheckout(root);
  if (!source) return WITHOUT_REPOSITORY;
  for (let step = 0; step < MOST_LOCAL_ORIGINS; step++) {
    const origin = originOf(source);
    if (!origin) break;
    if (ON_NETWORK.test(origin)) {
      const path = origin.replace(/^\w+:\/\/[^/]*|[?#].*/g, "").replace(/(\/?\.git)?\/*$/, "");
      return path.split(/[/:]/).at(-1)?.toLowerCase() || WITHOUT_REPOSITORY;
    }
    const next = repositoryAt(origin.startsWith("file:///") ? fileURLToPath(origin) : resolve(source.top, origin));
    if (!next) break;
    source = next;
  }
  return (await firstCommit(root, source))?.slice(0, 12) ?? WITHOUT_REPOSITORY;
}
