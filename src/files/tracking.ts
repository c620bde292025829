/** Which paths git tracks. An index is read only once a rule would leave something out, and again when it changes. */
import { lstatSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../runtime/errors.ts";
import { type Checkout, repositoryConfig } from "./git-config.ts";
import { holds, readIndex } from "./git-index.ts";

/** Keeps a server's memory bounded where ignored files keep coming under new names. */
const MOST_ANSWERS = 200_000;

interface KnownIndex {
  checkout: Checkout;
  stamp: string;
  paths: string[];
  /** Why it could not be read. */
  fault?: string;
  answers: Map<string, boolean>;
}

function stampOf({ gitFolder }: Checkout): string {
  try {
    const { ino, size, ctimeMs } = lstatSync(join(gitFolder, "index"));
    return `${ino} ${size} ${ctimeMs}`;
  } catch {
    return "";
  }
}

export function trackedPaths(checkout: Checkout): string[] {
  if (!stampOf(checkout)) return [];
  return readIndex(checkout.gitFolder, new Map(repositoryConfig(checkout)).get("extensions.objectformat"));
}

function load(checkout: Checkout, answers = new Map<string, boolean>()): KnownIndex {
  const known = { checkout, answers, stamp: stampOf(checkout) };
  try {
    return { ...known, paths: trackedPaths(checkout) };
  } catch (error) {
    return { ...known, paths: [], fault: messageOf(error) };
  }
}

/** One checkout's index, for paths from the project's root. */
export interface Tracker {
  /** Whether git tracks this file or submodule, or anything in this folder. */
  tracks(path: string, isFolder: boolean): boolean;
  /** How often it has been asked. */
  asked: number;
  /** Changes whenever its answers may have. */
  stamp(): string;
}

/** The indexes of one project's checkouts: its own and its submodules'. */
class Tracking {
  private readonly indexes = new Map<string, KnownIndex>();
  private changes = 0;

  /** A number that changes once a tracker's answer no longer holds. Most writes to an index change none. */
  revision(): number {
    for (const [gitFolder, { checkout, stamp, answers, fault }] of this.indexes) {
      const isFull = answers.size > MOST_ANSWERS;
      if (!isFull && stamp === stampOf(checkout)) continue;
      const index = load(checkout, answers);
      this.indexes.set(gitFolder, index);
      if (
        !isFull &&
        fault === index.fault &&
        answers.entries().every(([path, was]) => holds(index.paths, path) === was)
      )
        continue;
      answers.clear();
      this.changes++;
    }
    return this.changes;
  }

  /** `fromTop` gives a path as the checkout spells it. */
  trackerOf(checkout: Checkout, fromTop: (path: string) => string, warnings: Set<string>): Tracker {
    const { gitFolder } = checkout;
    const tracker: Tracker = {
      asked: 0,
      stamp: () => this.indexes.get(gitFolder)?.stamp ?? stampOf(checkout),
      tracks: (path, isFolder) => {
        tracker.asked++;
        const { paths, answers, fault } = this.indexes.getOrInsertComputed(gitFolder, () => load(checkout));
        if (fault) {
          warnings.add(
            `${join(gitFolder, "index")} cannot be read (${fault}), so submodules and tracked files that an ignore rule matches are left out; see \`git status\``,
          );
        }
        const has = (own: string) => answers.getOrInsertComputed(own, () => holds(paths, own));
        return has(fromTop(path)) || (isFolder && has(`${fromTop(path)}/`));
      },
    };
    return tracker;
  }
}

const byRoot = new Map<string, Tracking>();

/** It outlives a request, so that a server neither reads an index again nor sweeps after each `git status`. */
export function trackingOf(root: string): Tracking {
  return byRoot.getOrInsertComputed(root, () => new Tracking());
}
