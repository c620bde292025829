/** Whose diffs stay out: the files that the project's index would leave out, even if they are long gone. */
import { type Dirent, readdirSync } from "node:fs";
import { join } from "node:path";
import { contentExclusion } from "../files/defaults.ts";
import type { FolderRules, Rules } from "../files/rules.ts";
import { STATE_FOLDER } from "../files/walk.ts";
import type { FileDiff } from "./patch.ts";

interface Folder {
  rules: FolderRules;
  /** What is on disk there now. Empty unless it is a real folder, so that no link is followed. */
  entries: Dirent[];
  names: string[];
}

/** A commit can hold a path that no disk could, and each of its folders would be judged. */
const LONGEST_PATH = 1024;

function listing(path: string): Dirent[] {
  try {
    return readdirSync(path, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Gives a function that says whether today's rules admit a path. */
export function pathJudge(root: string, rules: Rules): (path: string) => boolean {
  function enter(outer: FolderRules, prefix: string, isOnDisk: boolean): Folder {
    const entries = isOnDisk ? listing(join(root, prefix)) : [];
    const names = entries.map(({ name }) => name);
    return { rules: rules.enter(outer, prefix, names), entries, names };
  }

  /** As in the walk, a folder that is left out is still entered for what a `!` rule brings back from it. */
  function descend(outer: Folder, path: string, name: string): Folder | null {
    const verdict = rules.judge(outer.rules, path, name, true, outer.names);
    const exclusion = typeof verdict === "object" ? verdict : undefined;
    if (name === STATE_FOLDER || (exclusion && !exclusion.hasExceptions)) return null;
    const isOnDisk = outer.entries.some((entry) => entry.name === name && entry.isDirectory());
    return enter({ ...outer.rules, leftOut: exclusion?.reason }, `${path}/`, isOnDisk);
  }

  const top = enter(rules.aboveRoot, "", true);
  const folders = new Map<string, Folder | null>();
  function judge(path: string): boolean {
    const steps = path.split("/");
    const name = steps.pop() ?? "";
    let [folder, prefix] = [top, ""];
    for (const step of steps) {
      const own = prefix + step;
      prefix = `${own}/`;
      if (!folders.has(own)) folders.set(own, descend(folder, own, step));
      const inner = folders.get(own);
      if (!inner) return false;
      folder = inner;
    }
    return name !== STATE_FOLDER && typeof rules.judge(folder.rules, path, name, false, folder.names) === "string";
  }

  const verdicts = new Map<string, boolean>();
  return (path) => path.length <= LONGEST_PATH && verdicts.getOrInsertComputed(path, judge);
}

/** A hunk from the middle of a key has no header to know it by: only full lines of Base64. */
const KEY_MATERIAL = /^[\s"'`]{0,40}(?=[0-9a-f]{0,63}[G-Zg-z])[A-Za-z0-9+/]{64}/m;

export function isWorthIndexing({ lines }: FileDiff): boolean {
  const text = lines.flatMap((line) => (line.startsWith("@@") ? [] : line.slice(1))).join("\n");
  return !KEY_MATERIAL.test(text) && contentExclusion(text, true) === undefined;
}
