/** Decides, entry by entry, what belongs in the index. */
import { join, relative, sep } from "node:path";
import { byDefault, defaultExclusion, isMarker, markerExclusion, SECRET } from "./defaults.ts";
import { checkoutAt, type Excludes, enclosingCheckout, excludesOf } from "./git-checkout.ts";
import { foldersOnTheWay, globMatcher, type Pattern, type PatternList, patternList } from "./patterns.ts";
import { readLines } from "./read.ts";

export interface IndexSettings {
  include: string[];
  exclude: string[];
  max_file_mb: number;
  max_document_mb: number;
}

/** The ignore lists that apply inside a folder, strongest first. They take paths from the root. */
export interface FolderRules {
  git: PatternList[];
  probe: PatternList[];
  /** The folders that `!` rules of `.probeignore` name on the way to something, and those they pass by a wildcard. */
  namedWays: PatternList[];
  anyWays: PatternList[];
  /** Why the folder is left out, if it is entered only for what `!` rules bring back from it. */
  leftOut?: string;
}

/** `wanted` means that `.probeignore` names it with `!`, which overrides the default exclusions. */
export type Verdict = Exclusion | "wanted" | "in";

interface Exclusion {
  reason: string;
  /** A `!` rule names something inside this folder, which must therefore be entered. */
  hasExceptions?: boolean;
}

export interface Rules {
  settings: IndexSettings;
  /** Changes when any rule changes that lies outside the folders that are walked. */
  fingerprint: string;
  aboveRoot: FolderRules;
  /** Adds a folder's own ignore files. `prefix` is its path with a closing slash, or "" for the root. */
  enter(outer: FolderRules, prefix: string, names: string[]): FolderRules;
  judge(rules: FolderRules, path: string, name: string, isFolder: boolean, siblings: string[]): Verdict;
  /** Why a folder is left out by what it holds. */
  judgeContents(outer: FolderRules, path: string, names: string[]): Exclusion | undefined;
}

/** Whether an entry of this name has a say in what else of its folder is indexed. */
export function bearsOnRules(name: string): boolean {
  return [".gitignore", ".ignore", ".probeignore", ".git"].includes(name) || isMarker(name);
}

function firstMatch(lists: PatternList[], path: string, name: string, isFolder: boolean): Pattern | undefined {
  for (const list of lists) {
    const pattern = list(path, name, isFolder);
    if (pattern) return pattern;
  }
  return undefined;
}

function ignoredBy(pattern: Pattern): string {
  return `ignored by ${pattern.origin} (${pattern.text})`;
}

/** A sweeping rule such as `!config/**` does not show that its author wants the secrets in there too. */
function isSweeping(pattern: string): boolean {
  return /(^|[!/])\*+\/?$/.test(pattern);
}

function folderExclusion(rules: FolderRules, path: string, reason: string): Exclusion {
  const ways = rules.leftOut ? rules.anyWays : rules.namedWays;
  return { reason, hasExceptions: firstMatch(ways, path, path.slice(path.lastIndexOf("/") + 1), true) !== undefined };
}

/** Git's rules from outside the root, weakest first, each with the path from its own folder down to the root. */
function outerLists(root: string, top: string, excludes: Excludes) {
  const steps = relative(top, root).split(sep).filter(Boolean);
  const below = (depth: number) =>
    steps
      .slice(depth)
      .map((step) => `${step}/`)
      .join("");
  return [
    ...excludes.lists.map((list) => ({ ...list, prefix: below(0) })),
    ...steps.map((_, depth) => ({
      origin: `${"../".repeat(steps.length - depth)}.gitignore`,
      lines: readLines(join(top, ...steps.slice(0, depth), ".gitignore")),
      prefix: below(depth),
    })),
  ];
}

export function loadRules(root: string, settings: IndexSettings): Rules {
  const checkout = enclosingCheckout(root);
  const excludes = checkout ? excludesOf(checkout) : { ignoreCase: false, lists: [] };
  const outer = outerLists(root, checkout?.top ?? root, excludes);
  const excluded = globMatcher(settings.exclude, "the index.exclude setting");
  const included = globMatcher(settings.include);

  function listAt(prefix: string, file: string, lines: string[]): PatternList {
    const list = patternList(lines, prefix + file, excludes.ignoreCase);
    return (path, name, isFolder) => list(path.slice(prefix.length), name, isFolder);
  }

  return {
    settings,
    fingerprint: JSON.stringify([settings, outer, excludes.ignoreCase]),
    aboveRoot: {
      probe: [],
      namedWays: [],
      anyWays: [],
      git: outer.toReversed().map(({ lines, origin, prefix }) => {
        const list = patternList(lines, origin, excludes.ignoreCase);
        return (path, name, isFolder) => list(prefix + path, name, isFolder);
      }),
    },

    enter(outer, prefix, names) {
      const rules = { ...outer };
      for (const file of [".gitignore", ".ignore"].filter((file) => names.includes(file)))
        rules.git = [listAt(prefix, file, readLines(join(root, prefix, file))), ...rules.git];
      if (!names.includes(".probeignore")) return rules;
      const lines = readLines(join(root, prefix, ".probeignore"));
      const ways = foldersOnTheWay(lines);
      const namedWays = ways.filter((way) => !isSweeping(way));
      return {
        ...rules,
        probe: [listAt(prefix, ".probeignore", lines), ...outer.probe],
        namedWays: [listAt(prefix, "", namedWays), ...outer.namedWays],
        anyWays: [listAt(prefix, "", ways), ...outer.anyWays],
      };
    },

    judge(rules, path, name, isFolder, siblings) {
      const setting = settings.exclude.length > 0 && excluded(isFolder ? `${path}/` : path);
      if (setting) return { reason: ignoredBy(setting) };
      const own = firstMatch(rules.probe, path, name, isFolder);
      if (own && !own.negated) return { reason: ignoredBy(own) };
      const out = (reason: string) => (isFolder ? folderExclusion(rules, path, reason) : { reason });
      // `!*.svg` is not about this folder, as `!dist/*.svg` is.
      if (rules.leftOut && !own?.text.slice(0, -1).includes("/")) return out(rules.leftOut);
      const git = own ? undefined : firstMatch(rules.git, path, name, isFolder);
      if (git && !git.negated) return out(ignoredBy(git));
      const usual = defaultExclusion(path, name, isFolder, siblings);
      const isNamed = own !== undefined && !isSweeping(own.text);
      if (usual && (usual === SECRET ? !isNamed : !own)) return out(byDefault(usual));
      if (!isFolder && settings.include.length > 0 && !included(path))
        return { reason: "not in the index.include setting" };
      return isNamed ? "wanted" : "in";
    },

    judgeContents(outer, path, names) {
      const nested = names.includes(".git") && checkoutAt(join(root, path));
      const isOtherCheckout = nested && (checkout || nested.gitFolder !== nested.commonFolder);
      const reason = isOtherCheckout ? "another git checkout" : markerExclusion(names);
      return reason ? folderExclusion(outer, path, byDefault(reason)) : undefined;
    },
  };
}
