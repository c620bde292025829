/** Lists of patterns in gitignore syntax. */
import { literalEnds, nameMatcher, pathMatcher } from "./wildcard.ts";

export interface Pattern {
  /** As written. */
  text: string;
  /** Where it was written, for `list --skipped`. */
  origin: string;
  negated: boolean;
  foldersOnly: boolean;
  /** The character that every matching name ends in, or "" if that is open. */
  lastCharacter: string;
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

function parsePattern(line: string, origin: string, ignoreCase: boolean): Pattern[] {
  const text = withoutTrailingSpaces(line);
  if (text === "" || text.startsWith("#")) return [];
  const negated = text.startsWith("!");
  const foldersOnly = text.endsWith("/");
  const written = text.slice(negated ? 1 : 0, foldersOnly ? -1 : undefined);
  const body = ignoreCase ? written.toLowerCase() : written;
  const anchored = body.includes("/");
  const test = anchored ? pathMatcher(body.replace(/^\//, "")) : nameMatcher(body);
  const lastCharacter = literalEnds(body)[1].slice(-1);
  return [{ text, origin, negated, foldersOnly, lastCharacter, matches: anchored ? test : (_, name) => test(name) }];
}

export function patternList(lines: string[], origin: string, ignoreCase = false): PatternList {
  const patterns = lines.flatMap((line) => parsePattern(line, origin, ignoreCase)).reverse();
  // Every file of a project meets every list above it, so each name is tried only on patterns that end as it does.
  const byLastCharacter = new Map<string, Pattern[]>();
  const find: PatternList = (path, name, isFolder) => {
    const last = name.charAt(name.length - 1);
    let possible = byLastCharacter.get(last);
    if (!possible) {
      possible = patterns.filter(({ lastCharacter }) => lastCharacter === "" || lastCharacter === last);
      byLastCharacter.set(last, possible);
    }
    for (const pattern of possible)
      if ((isFolder || !pattern.foldersOnly) && pattern.matches(path, name)) return pattern;
    return undefined;
  };
  return ignoreCase ? (path, name, isFolder) => find(path.toLowerCase(), name.toLowerCase(), isFolder) : find;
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

/** `*.{ts,js}` gives `*.ts` and `*.js`. People expect braces in globs, though git has none. */
function expandBraces(glob: string): string[] {
  const MOST_EXPANSIONS = 256;
  let globs = [""];
  for (const [index, piece] of glob.split(/\{([^{},]*,[^{}]*)\}/).entries()) {
    const choices = index % 2 ? piece.split(",") : [piece];
    globs = globs.flatMap((start) => choices.map((choice) => start + choice)).slice(0, MOST_EXPANSIONS);
  }
  return globs;
}

/** The pattern that matches a file or a folder above it, for globs from settings and flags. */
export function globMatcher(globs: string[], origin = ""): (path: string) => Pattern | undefined {
  const list = patternList(
    globs.flatMap(expandBraces).map((glob) => glob.replace(/^\.\//, "/")),
    origin,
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
