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
  const admits = (folder: Folder, path: string, name: string, isFolder: boolean) =>
    name !== STATE_FOLDER && typeof rules.judge(folder.rules, path, name, isFolder, folder.names) === "string";

  const top = enter(rules.aboveRoot, "", true);
  const folders = new Map<string, Folder | null>();
  function judge(path: string): boolean {
    const steps = path.split("/");
    const name = steps.pop() ?? "";
    let [folder, prefix] = [top, ""];
    for (const step of steps) {
      const own = prefix + step;
      prefix = `${own}/`;
      if (!folders.has(own)) {
        const isOnDisk = folder.entries.some((entry) => entry.name === step && entry.isDirectory());
        folders.set(own, admits(folder, own, step, true) ? enter(folder.rules, prefix, isOnDisk) : null);
      }
      const inner = folders.get(own);
      if (!inner) return false;
      folder = inner;
    }
    return admits(folder, path, name, false);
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
