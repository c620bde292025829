/** Lists of patterns in gitignore syntax. */
import { isPlainAscii, literalEnds, nameMatcher, pathMatcher } from "./wildcard.ts";

export interface Pattern {
  /** As written. */
  text: string;
  /** Where it was written, for `list --skipped`. */
  origin: string;
  negated: boolean;
}

export interface Matching {
  ignoreCase?: boolean;
  /**
   * An accented letter is one character or two, and macOS has written names in the second form.
   * Git there composes the names; probe's own lists compose the patterns as well, so that either matches either.
   */
  compose?: "names" | "both";
}

interface Rule extends Pattern {
  /** Its line. Of those that match, the last decides. */
  position: number;
  foldersOnly: boolean;
  /** What the name of a match begins and ends with. */
  start: string;
  end: string;
  isLiteralName: boolean;
  matches(path: string, name: string): boolean;
}

/** The last pattern that matches an entry itself, which in git decides. `path` is relative to the list's folder. */
export type PatternList = (path: string, name: string, isFolder: boolean) => Pattern | undefined;

function withoutTrailingSpaces(line: string): string {
  let end = line.length;
  while (line[end - 1] === " ") end--;
  let backslashes = 0;
  while (line[end - 1 - backslashes] === "\\") backslashes++;
  return line.slice(0, end + (backslashes % 2));
}

function parseRule(
  line: string,
  position: number,
  origin: string,
  { ignoreCase, compose }: Matching,
): Rule | undefined {
  const text = withoutTrailingSpaces(line);
  if (text === "" || text.startsWith("#")) return undefined;
  const negated = text.startsWith("!");
  const foldersOnly = text.endsWith("/");
  let body = text.slice(negated ? 1 : 0, foldersOnly ? -1 : undefined);
  if (compose === "both" && !isPlainAscii(body)) body = body.normalize();
  if (ignoreCase) body = body.toLowerCase();
  const slash = body.lastIndexOf("/");
  const [start, end] = literalEnds(body.slice(slash + 1));
  // Most patterns never meet a name that begins and ends as they do, and are never compiled.
  let test: ((subject: string) => boolean) | undefined;
  const matches = (path: string, name: string) => {
    test ??= slash === -1 ? nameMatcher(body) : pathMatcher(body.replace(/^\//, ""));
    return test(slash === -1 ? name : path);
  };
  const isLiteralName = start.length === body.length - slash - 1;
  return { text, origin, negated, position, foldersOnly, start, end, isLiteralName, matches };
}

function lastMatch(rules: Rule[], path: string, name: string, isFolder: boolean): Rule | undefined {
  for (let at = rules.length - 1; at >= 0; at--) {
    const rule = rules[at];
    if (rule && (isFolder || !rule.foldersOnly) && name.endsWith(rule.end) && rule.matches(path, name)) return rule;
  }
  return undefined;
}

export function patternList(lines: string[], origin: string, matching: Matching = {}): PatternList {
  // Every file of a project meets every list above it, so a name is tried only on the patterns that spell it out,
  // and on those that begin and end with the same characters as it does.
  const byName = new Map<string, Rule[]>();
  const byEnds = new Map<number, Rule[]>();
  const open: Rule[] = [];
  for (let position = 0; position < lines.length; position++) {
    const rule = parseRule(lines[position] ?? "", position, origin, matching);
    if (rule) (rule.isLiteralName ? byName.getOrInsert(rule.start, []) : open).push(rule);
  }

  const find: PatternList = (path, name, isFolder) => {
    const first = name.charCodeAt(0);
    const last = name.charCodeAt(name.length - 1);
    const ends = (first << 16) | last;
    let possible = byEnds.get(ends);
    if (!possible) {
      possible = open.filter(
        ({ start, end }) =>
          (!start || start.charCodeAt(0) === first) && (!end || end.charCodeAt(end.length - 1) === last),
      );
      byEnds.set(ends, possible);
    }
    const wild = possible.length > 0 ? lastMatch(possible, path, name, isFolder) : undefined;
    const named = byName.get(name);
    const literal = named && lastMatch(named, path, name, isFolder);
    return literal && (!wild || literal.position > wild.position) ? literal : wild;
  };
  const folding: PatternList = matching.ignoreCase
    ? (path, name, isFolder) => find(path.toLowerCase(), name.toLowerCase(), isFolder)
    : find;
  if (!matching.compose) return folding;
  return (path, name, isFolder) =>
    isPlainAscii(path) ? folding(path, name, isFolder) : folding(path.normalize(), name.normalize(), isFolder);
}

const MOST_STEPS = 32;

/** Patterns for the folders that `!` rules pass through: `/dist/` and `/dist/js/` for `!dist/js/keep.js`. */
export function foldersOnTheWay(lines: string[]): string[] {
  return lines
    .filter((line) => line.startsWith("!"))
    .flatMap((line) => {
      const steps = line.slice(1).trimEnd().split("/", MOST_STEPS).filter(Boolean);
      return steps.slice(1).map((_, depth) => `/${steps.slice(0, depth + 1).join("/")}/`);
    });
}

const MOST_EXPANSIONS = 256;

/** Every way to take one choice from each group. */
function combinations(groups: string[][]): string[] {
  let globs = [""];
  for (const choices of groups)
    globs = globs.flatMap((start) => choices.map((choice) => start + choice)).slice(0, MOST_EXPANSIONS);
  return globs;
}

/** `*.{ts,js}` gives `*.ts` and `*.js`. People expect braces in globs, though git has none. */
function expandBraces(glob: string): string[] {
  return combinations(
    glob.split(/\{([^{},]*,[^{}]*)\}/).map((piece, index) => (index % 2 ? piece.split(",") : [piece])),
  );
}

/** Web frameworks name folders `[id]` and `[[...slug]]`, so brackets stand for themselves as well as for a class. */
function expandBrackets(glob: string): string[] {
  const pieces = glob.split(/((?<!\\)\[\[?[^[\]/\\]+\]\]?)/);
  return combinations(pieces.map((piece, index) => (index % 2 ? [piece.replace(/[[\]]/g, "\\$&"), piece] : [piece])));
}

/** The pattern that matches a file or a folder above it, for globs from settings and flags. */
export function globMatcher(globs: string[], origin = ""): (path: string) => Pattern | undefined {
  const expanded = globs.flatMap((glob) => expandBraces(glob).flatMap(expandBrackets).slice(0, MOST_EXPANSIONS));
  const list = patternList(
    expanded.map((glob) => glob.replace(/^\.\//, "/")),
    origin,
    { compose: "both" },
  );
  const folders = new Map<string, Pattern | undefined>();
  function find(path: string, isFolder: boolean): Pattern | undefined {
    const slash = path.lastIndexOf("/");
    const own = list(path, path.slice(slash + 1), isFolder);
    if (own) return own.negated ? undefined : own;
    if (slash === -1) return undefined;
    const parent = path.slice(0, slash);
    if (!folders.has(parent)) folders.set(parent, find(parent, true));
    return folders.get(parent);
  }
  return (path) => find(path, false);
}
