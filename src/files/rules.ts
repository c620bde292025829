/** Decides, entry by entry, what belongs in the index. */
import { join, relative, sep } from "node:path";
import { byDefault, defaultExclusion, isMarker, markerExclusion, OUTPUT, SECRET } from "./defaults.ts";
import { type Checkout, checkoutAt, enclosingCheckout } from "./git-checkout.ts";
import { gitRulesOf } from "./git-rules.ts";
import {
  foldersOnTheWay,
  globMatcher,
  type Matching,
  type Pattern,
  type PatternList,
  patternList,
} from "./patterns.ts";
import { readLines } from "./read.ts";
import { type Tracker, trackingOf } from "./tracking.ts";

export interface IndexSettings {
  include: string[];
  exclude: string[];
  max_file_mb: number;
  max_document_mb: number;
}

/** What applies inside a folder. The lists come strongest first, and take paths from the root. */
export interface FolderRules {
  /** Git's lists, and `.ignore` files among them. */
  git: PatternList[];
  /** The `.ignore` files alone. They are there to hide tracked files from searches, so they do not give way to git. */
  search: PatternList[];
  probe: PatternList[];
  /** The folders that `!` rules of `.probeignore` name on the way to something, and those they pass by a wildcard. */
  namedWays: PatternList[];
  anyWays: PatternList[];
  matching: Matching;
  /** Undefined outside a checkout. */
  tracker?: Tracker;
  /** A hash of the settings and of all the lists. */
  basis: string;
  /** The names in the folder. */
  names: string[];
  /** Why the folder is left out, if it is entered only for what `!` rules bring back from it. */
  leftOut?: string;
  /** Why the folder is left out, if it is entered for what git tracks in it. */
  untracked?: string;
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
  /** About rules that could not be read. It grows as folders are entered. */
  warnings: Set<string>;
  /** Adds a folder's own rules. `prefix` is its path with a closing slash, or "" for the root. */
  enter(outer: FolderRules, prefix: string, names: string[]): FolderRules;
  judge(rules: FolderRules, path: string, name: string, isFolder: boolean, siblings: string[]): Verdict;
  /** Why a folder is left out by what it holds. */
  judgeContents(outer: FolderRules, path: string, names: string[]): Exclusion | undefined;
}

export const NOT_CHECKED_OUT = "a submodule that is not checked out; run `git submodule update --init`";

export const IGNORE_FILES = [".gitignore", ".ignore", ".probeignore"];

/** Whether an entry of this name has a say in what else of its folder is indexed. */
export function bearsOnRules(name: string): boolean {
  return IGNORE_FILES.includes(name) || name === ".git" || isMarker(name);
}

function firstMatch(lists: PatternList[], path: string, name: string, isFolder: boolean): Pattern | undefined {
  for (let at = 0; at < lists.length; at++) {
    const pattern = lists[at]?.(path, name, isFolder);
    if (pattern) return pattern;
  }
  return undefined;
}

function ignoredBy(pattern: Pattern | undefined): string | undefined {
  return pattern && !pattern.negated ? `ignored by ${pattern.origin} (${pattern.text})` : undefined;
}

/** A sweeping rule such as `!config/**` does not show that its author wants the secrets in there too. */
function isSweeping(pattern: string): boolean {
  return /(^|[!/])\*+\/?$/.test(pattern);
}

function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

function exclusion(rules: FolderRules, path: string, isFolder: boolean, reason: string): Exclusion {
  const ways = rules.leftOut || rules.untracked ? rules.anyWays : rules.namedWays;
  return { reason, hasExceptions: isFolder && firstMatch(ways, path, nameOf(path), true) !== undefined };
}

/** `!*.svg` is not about a folder that is left out, as `!dist/*.svg` is. */
function reachesIn(own: Pattern | undefined): boolean {
  return own?.text.slice(0, -1).includes("/") ?? false;
}

/** Why an entry is left out unless git tracks it. `own` is its `!` rule, and `usual` its default exclusion. */
function whyUntracked(
  rules: FolderRules,
  [path, name, isFolder]: [string, string, boolean],
  own: Pattern | undefined,
  usual: string | undefined,
): string | undefined {
  if (own) return reachesIn(own) ? undefined : rules.untracked;
  const ignored = ignoredBy(firstMatch(rules.git, path, name, isFolder));
  return ignored ?? rules.untracked ?? (usual === OUTPUT ? byDefault(OUTPUT) : undefined);
}

function hashOf(...parts: unknown[]): string {
  return Bun.hash(JSON.stringify(parts)).toString(36);
}

/** A list that lies in the folder `prefix`, made to take paths from the root. */
function listAt(prefix: string, origin: string, lines: string[], matching: Matching): PatternList {
  const list = patternList(lines, origin, matching);
  return prefix ? (path, name, isFolder) => list(path.slice(prefix.length), name, isFolder) : list;
}

/** Git's rules from outside the root, strongest first, each with the path from its own folder down to the root. */
function outerFiles(root: string, top: string, excludeFiles: { origin: string; path: string }[]) {
  const steps = relative(top, root).split(sep).filter(Boolean);
  const below = (depth: number) => steps.slice(depth).reduce((path, step) => `${path}${step}/`, "");
  return [
    ...excludeFiles.map((file) => ({ ...file, down: below(0) })),
    ...steps.map((_, depth) => ({
      origin: `${"../".repeat(steps.length - depth)}.gitignore`,
      path: join(top, ...steps.slice(0, depth), ".gitignore"),
      down: below(depth),
    })),
  ].reverse();
}

export function loadRules(root: string, settings: IndexSettings, platform: string = process.platform): Rules {
  const warnings = new Set<string>();
  const tracking = trackingOf(root);
  const excluded = globMatcher(settings.exclude, "the index.exclude setting");
  const included = globMatcher(settings.include);

  function linesOf(path: string, origin: string): string[] {
    return readLines(path, (fault) =>
      warnings.add(
        `${origin} is not applied (${fault}), so what it names may be indexed; make it a readable text file under 16 MB`,
      ),
    );
  }

  function trackerOf(checkout: Checkout, { compose }: Matching, fromTop: (path: string) => string): Tracker {
    return tracking.trackerOf(checkout, compose ? (path) => fromTop(path).normalize() : fromTop, warnings);
  }

  /** The rules of the checkout around it stop at a submodule's top. */
  function enterCheckout(outer: FolderRules, prefix: string): FolderRules {
    const checkout = checkoutAt(join(root, prefix.slice(0, -1)));
    const { matching, excludeFiles } = gitRulesOf(checkout, prefix, platform);
    const files = excludeFiles.map(({ path, origin }) => ({ origin, lines: linesOf(path, origin) })).reverse();
    const lists = files.map(({ origin, lines }) => listAt(prefix, origin, lines, matching));
    return {
      ...outer,
      matching,
      git: [...(outer.tracker ? outer.search : outer.git), ...lists],
      tracker: trackerOf(checkout, matching, (path) => path.slice(prefix.length)),
      basis: hashOf(outer.basis, prefix, files, matching),
      untracked: undefined,
    };
  }

  function enterFolder(outer: FolderRules, path: string, names: string[]): FolderRules {
    if (names.includes(".git")) return enterCheckout(outer, `${path}/`);
    const name = nameOf(path);
    const usual = markerExclusion(names) ?? defaultExclusion(path, name, true, outer.names);
    const own = firstMatch(outer.probe, path, name, true);
    return { ...outer, untracked: outer.leftOut ? undefined : whyUntracked(outer, [path, name, true], own, usual) };
  }

  const checkout = enclosingCheckout(root);
  const { matching, excludeFiles } = gitRulesOf(checkout, "", platform);
  const outer = outerFiles(root, checkout?.top ?? root, excludeFiles).map(({ path, origin, down }) => ({
    origin,
    down,
    lines: linesOf(path, origin),
  }));
  const basis = hashOf(settings, outer, matching, checkout?.gitFolder);
  const downToRoot = outer.at(-1)?.down ?? "";

  return {
    settings,
    warnings,
    fingerprint: `${basis} ${tracking.revision()}`,
    aboveRoot: {
      git: outer.flatMap(({ lines, origin, down }): PatternList[] => {
        if (lines.every((line) => line === "" || line.startsWith("#"))) return [];
        const list = patternList(lines, origin, matching);
        return [down ? (path, name, isFolder) => list(down + path, name, isFolder) : list];
      }),
      search: [],
      probe: [],
      namedWays: [],
      anyWays: [],
      names: [],
      matching,
      basis,
      tracker: checkout ? trackerOf(checkout, matching, (path) => downToRoot + path) : undefined,
    },

    enter(outer, prefix, names) {
      const rules = { ...(prefix ? enterFolder(outer, prefix.slice(0, -1), names) : outer), names };
      function read(file: string): string[] {
        const lines = linesOf(join(root, prefix, file), prefix + file);
        rules.basis = hashOf(rules.basis, prefix + file, lines);
        return lines;
      }
      const ours: Matching = { ...rules.matching, compose: "both" };
      if (names.includes(".gitignore"))
        rules.git = [listAt(prefix, `${prefix}.gitignore`, read(".gitignore"), rules.matching), ...rules.git];
      if (names.includes(".ignore")) {
        const list = listAt(prefix, `${prefix}.ignore`, read(".ignore"), ours);
        [rules.git, rules.search] = [
          [list, ...rules.git],
          [list, ...rules.search],
        ];
      }
      if (!names.includes(".probeignore")) return rules;
      const lines = read(".probeignore");
      const ways = foldersOnTheWay(lines);
      const namedWays = ways.filter((way) => !isSweeping(way));
      return {
        ...rules,
        probe: [listAt(prefix, `${prefix}.probeignore`, lines, ours), ...outer.probe],
        namedWays: [listAt(prefix, "", namedWays, ours), ...outer.namedWays],
        anyWays: [listAt(prefix, "", ways, ours), ...outer.anyWays],
      };
    },

    judge(rules, path, name, isFolder, siblings) {
      const setting = settings.exclude.length > 0 ? excluded(isFolder ? `${path}/` : path) : undefined;
      const own = firstMatch(rules.probe, path, name, isFolder);
      const refusal = ignoredBy(setting ?? own);
      if (refusal) return { reason: refusal };
      if (rules.leftOut && !reachesIn(own)) return exclusion(rules, path, isFolder, rules.leftOut);
      const usual = defaultExclusion(path, name, isFolder, siblings);
      const isNamed = own !== undefined && !isSweeping(own.text);
      const firm = usual && usual !== OUTPUT && (usual === SECRET ? !isNamed : !own) ? byDefault(usual) : undefined;
      const untracked = whyUntracked(rules, [path, name, isFolder], own, usual);
      if (untracked) {
        const hidden = firm ?? ignoredBy(firstMatch(rules.search, path, name, isFolder));
        if (hidden || !rules.tracker?.tracks(path, isFolder))
          return exclusion(rules, path, isFolder, hidden ?? untracked);
      }
      if (firm) return exclusion(rules, path, isFolder, firm);
      if (!isFolder && settings.include.length > 0 && !included(path))
        return { reason: "not in the index.include setting" };
      return isNamed ? "wanted" : "in";
    },

    judgeContents(outer, path, names) {
      if (names.length === 0 && outer.tracker?.tracks(path, false)) return { reason: NOT_CHECKED_OUT };
      if (names.includes(".git")) {
        const { gitFolder, commonFolder } = checkoutAt(join(root, path));
        if (gitFolder !== commonFolder || outer.tracker?.tracks(path, true) === false)
          return exclusion(outer, path, true, byDefault("another git checkout"));
      }
      const reason = markerExclusion(names);
      if (!reason || (reason === OUTPUT && outer.tracker?.tracks(path, true))) return undefined;
      return exclusion(outer, path, true, byDefault(reason));
    },
  };
}
