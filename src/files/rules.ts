/** Decides, entry by entry, what belongs in the index. */
import { join, relative, sep } from "node:path";
import { byDefault, defaultExclusion, markerExclusion, SECRET } from "./defaults.ts";
import { checkoutAt, type Excludes, enclosingCheckout, excludesOf } from "./git-checkout.ts";
import { globMatcher, type Pattern, type PatternList, patternList } from "./patterns.ts";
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
}

/** `wanted` means that `.probeignore` names it with `!`, which overrides the default exclusions. */
export type Verdict = { reason: string } | "wanted" | "in";

export interface Rules {
  settings: IndexSettings;
  /** Changes when any rule changes that lies outside the folders that are walked. */
  fingerprint: string;
  aboveRoot: FolderRules;
  /** Adds a folder's own ignore files. `prefix` is its path with a closing slash, or "" for the root. */
  enter(outer: FolderRules, prefix: string, names: string[]): FolderRules;
  judge(rules: FolderRules, path: string, name: string, isFolder: boolean, siblings: string[]): Verdict;
  /** Why a folder is left out by what it holds. */
  judgeContents(path: string, names: string[]): string | undefined;
}

export const IGNORE_FILES = [".gitignore", ".ignore", ".probeignore"];

function firstMatch(lists: PatternList[], path: string, name: string, isFolder: boolean): Pattern | undefined {
  for (const list of lists) {
    const pattern = list(path, name, isFolder);
    if (pattern) return pattern;
  }
  return undefined;
}

function ignoredBy(pattern: Pattern): Verdict {
  return { reason: `ignored by ${pattern.origin} (${pattern.text})` };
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

  function withOwnFile(lists: PatternList[], prefix: string, file: string, names: string[]): PatternList[] {
    if (!names.includes(file)) return lists;
    const list = patternList(readLines(join(root, prefix, file)), prefix + file, excludes.ignoreCase);
    return [(path, name, isFolder) => list(path.slice(prefix.length), name, isFolder), ...lists];
  }

  return {
    settings,
    fingerprint: JSON.stringify([settings, outer]),
    aboveRoot: {
      probe: [],
      git: outer.toReversed().map(({ lines, origin, prefix }) => {
        const list = patternList(lines, origin, excludes.ignoreCase);
        return (path, name, isFolder) => list(prefix + path, name, isFolder);
      }),
    },

    enter: ({ git, probe }, prefix, names) => ({
      git: withOwnFile(withOwnFile(git, prefix, ".gitignore", names), prefix, ".ignore", names),
      probe: withOwnFile(probe, prefix, ".probeignore", names),
    }),

    judge(rules, path, name, isFolder, siblings) {
      const setting = settings.exclude.length > 0 && excluded(isFolder ? `${path}/` : path);
      if (setting) return ignoredBy(setting);
      const own = firstMatch(rules.probe, path, name, isFolder);
      if (own && !own.negated) return ignoredBy(own);
      const git = own ? undefined : firstMatch(rules.git, path, name, isFolder);
      if (git && !git.negated) return ignoredBy(git);
      const usual = defaultExclusion(path, name, isFolder, siblings);
      // A sweeping rule such as `!config/**` does not show that its author wants the secrets in there too.
      const isNamed = own !== undefined && !/[!/]\*+\/?$/.test(own.text);
      if (usual && (usual === SECRET ? !isNamed : !own)) return { reason: byDefault(usual) };
      if (!isFolder && settings.include.length > 0 && !included(path))
        return { reason: "not in the index.include setting" };
      return isNamed ? "wanted" : "in";
    },

    judgeContents(path, names) {
      if (names.includes(".git")) {
        const nested = checkoutAt(join(root, path));
        if (checkout || nested.gitFolder !== nested.commonFolder) return byDefault("another git checkout");
      }
      const marked = markerExclusion(names);
      return marked && byDefault(marked);
    },
  };
}
