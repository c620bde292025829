/** Finds the lines of a text that hold a string or match a regular expression. */
import { messageOf, UsageError } from "../../runtime/errors.ts";

/** Calls `found` with the offset of the first match in each matching line. May stop early, once `isLate` says so. */
export type LineFinder = (text: string, found: (offset: number) => void, isLate: () => boolean) => void;

/** The offset of the first match in a line, or -1. */
type LineSearch = (line: string) => number;

const TOKEN = /\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\\.|\(\?<?[:=!]?|\{\d+(?:,\d*)?\}|./gs;
/** How many steps the built-in engine may need for one line, at the worst. */
const MOST_STEPS = 2e8;
const LINES_BETWEEN_CHECKS = 16;
const LONG_LINE = 200;

function endOfLine(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end === -1 ? text.length : end;
}

/** A string of several lines matches each of them. */
export function stringFinder(given: string): LineFinder {
  const string = given.replaceAll("\r\n", "\n").replace(/(?<=.)\n$/s, "");
  const lineStarts = [0, ...[...string.matchAll(/\n/g)].map(({ index }) => index + 1)];
  return (text, found) => {
    for (let at = text.indexOf(string); at !== -1; at = text.indexOf(string, endOfLine(text, at + string.length) + 1))
      for (const start of lineStarts) found(at + start);
  };
}

/** The power of a line's length that backtracking can cost: infinite where a choice is repeated, as in `(a+)+`. */
function degreeOf(pattern: string): number {
  const groups = [{ hasChoice: false }];
  let [degree, options, closedHasChoice] = [1, 0, false];
  for (const token of pattern.match(TOKEN) ?? []) {
    const repeats = /^[*+]$|^\{\d/.test(token);
    if (repeats && closedHasChoice) return Number.POSITIVE_INFINITY;
    if (repeats && !/^\{\d+\}/.test(token)) degree++;
    if (token === "?" || token === "|") options++;
    if (repeats || token === "?" || token === "|") for (const group of groups) group.hasChoice = true;
    if (token.startsWith("(")) groups.push({ hasChoice: false });
    closedHasChoice = token === ")" && (groups.pop()?.hasChoice ?? false);
  }
  return degree + Math.floor(options / 8);
}

/** RE2's engine takes time in step with the text, whatever the pattern, but is many times slower on usual ones. */
function linearSearch(pattern: string): LineSearch {
  const { RE2JS }: typeof import("re2js") = require("re2js");
  const compiled = RE2JS.compile(pattern);
  return (line) => {
    if (!compiled.test(line)) return -1;
    const matcher = compiled.matcher(line);
    return matcher.find() ? matcher.start() : -1;
  };
}

function attempt<T>(make: () => T): T | Error {
  try {
    return make();
  } catch (error) {
    return new Error(messageOf(error));
  }
}

/** Undefined for what only RE2 reads as grep and ripgrep do. */
function builtIn(pattern: string): RegExp | Error | undefined {
  if (/\[:\w+:\]|\\[AzQ]/.test(pattern)) return undefined;
  const [source, flags] = pattern.startsWith("(?i)") ? [pattern.slice(4), "i"] : [pattern, ""];
  const needsUnicode = /\\[pP]\{|[\ud800-\udfff]/.test(source);
  return attempt(() => new RegExp(source, `${flags}gms${needsUnicode ? "u" : ""}`));
}

function lineByLine(search: LineSearch): LineFinder {
  return (text, found, isLate) => {
    for (let [start, count] = [0, 0]; start < text.length; count++) {
      const end = endOfLine(text, start);
      const at = search(text.slice(start, end));
      if (at !== -1) found(start + at);
      if ((count % LINES_BETWEEN_CHECKS === 0 || end - start > LONG_LINE) && isLate()) return;
      start = end + 1;
    }
  };
}

/** The longest run of plain characters that every match holds, or "". */
function requiredText(pattern: string): string {
  const runs = [""];
  let depth = 0;
  for (const token of pattern.match(TOKEN) ?? []) {
    if (token === "|" && depth === 0) return "";
    depth += Number(token.startsWith("(")) - Number(token === ")");
    const plain = depth === 0 && /^(?:[\w "'!#%&,/:;<=>@`~-]|\\[^\w<>])$/.test(token) ? token.slice(-1) : undefined;
    const last = runs.pop() ?? "";
    if (plain) runs.push(last + plain);
    else runs.push(/^[*?{]/.test(token) ? last.slice(0, -1) : last, "");
  }
  // Flags change what plain characters match, and these escapes go on past their first letter.
  return /\(\?[a-zA-Z-]|\\[xucpPkQ\d]/.test(pattern) ? "" : runs.reduce((a, b) => (b.length > a.length ? b : a));
}

/** Searches only the lines in which `next` finds something. */
function skipping(next: (text: string, from: number) => number, search: LineSearch): LineFinder {
  return (text, found, isLate) => {
    for (let at = next(text, 0); at !== -1 && at < text.length; ) {
      const [start, end] = [at && text.lastIndexOf("\n", at - 1) + 1, endOfLine(text, at)];
      const column = search(text.slice(start, end));
      if (column !== -1) found(start + column);
      at = isLate() ? -1 : next(text, end + 1);
    }
  };
}

/** `^` and `$` are a line's ends, and no match crosses one. */
export function regexFinder(given: string): LineFinder {
  // grep and ripgrep write the edges of a word as \< and \>.
  const pattern = given.replace(TOKEN, (token) => (token === "\\<" || token === "\\>" ? "\\b" : token));
  const fast = builtIn(pattern);
  const degree = degreeOf(pattern);
  let linear: LineSearch | Error | undefined;
  const longestForFast = fast instanceof RegExp ? MOST_STEPS ** (1 / degree) : -1;

  function searchLinearly(line: string): number {
    linear ??= attempt(() => linearSearch(pattern));
    if (!(linear instanceof Error)) return linear(line);
    throw new UsageError(
      fast instanceof RegExp
        ? `The pattern ${given} could run for hours on a line of ${line.length} characters; take out its lookaround or backreference`
        : `The pattern is not a regular expression (${linear.message}); escape what is meant literally, or use mode exact`,
    );
  }

  if (!(fast instanceof RegExp)) searchLinearly("");
  const search: LineSearch = (line) =>
    fast instanceof RegExp && line.length <= longestForFast ? line.search(fast) : searchLinearly(line);
  const required = requiredText(pattern);
  if (required.length > 1) return skipping((text, from) => text.indexOf(required, from), search);
  if (!(fast instanceof RegExp) || degree > 1 || /\(\?<?[=!]/.test(pattern)) return lineByLine(search);
  // Without repeats the pattern is safe to run over the whole text.
  return skipping((text, from) => {
    fast.lastIndex = from;
    return fast.exec(text)?.index ?? -1;
  }, search);
}
