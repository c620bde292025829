/** Git's wildcards, matched without regular expressions so that no pattern can take more than quadratic time. */

const STAR = "*";
const ANY_FOLDERS = "**";

type CharacterTest = (character: string) => boolean;
type Segment = (CharacterTest | typeof STAR)[];

const POSIX_CLASSES: Record<string, RegExp> = {
  alnum: /[a-z0-9]/i,
  alpha: /[a-z]/i,
  blank: /[ \t]/,
  cntrl: /[^ -~\x80-\uffff]/,
  digit: /[0-9]/,
  graph: /[!-~]/,
  lower: /[a-z]/,
  print: /[ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  space: /[ \t\n\r]/,
  upper: /[A-Z]/,
  xdigit: /[0-9a-f]/i,
};

/** Reads `[a-z]` from just after its bracket. Null if it is malformed, which in git matches nothing. */
function readClass(pattern: string, from: number): { test: CharacterTest; end: number } | null {
  const negated = pattern[from] === "!" || pattern[from] === "^";
  const first = negated ? from + 1 : from;
  const tests: CharacterTest[] = [];
  let at = first;
  const take = () => {
    if (pattern[at] === "\\") at++;
    return pattern.charAt(at++);
  };
  while (at === first || pattern[at] !== "]") {
    if (at >= pattern.length) return null;
    const named = /^\[:(\w*):\]/.exec(pattern.slice(at, at + 12));
    if (named) {
      const members = POSIX_CLASSES[named[1] ?? ""];
      if (!(members instanceof RegExp)) return null;
      tests.push((character) => members.test(character));
      at += named[0].length;
      continue;
    }
    const low = take();
    const isRange = pattern[at] === "-" && pattern[at + 1] !== "]";
    if (isRange) at++;
    const high = isRange ? take() : low;
    tests.push((character) => character === low || (character >= low && character <= high));
  }
  return { test: (character) => tests.some((test) => test(character)) !== negated, end: at };
}

function readSegment(pattern: string): Segment | null {
  const segment: Segment = [];
  for (let at = 0; at < pattern.length; at++) {
    if (pattern[at] === "*") segment.push(STAR);
    else if (pattern[at] === "?") segment.push(() => true);
    else if (pattern[at] === "[") {
      const found = readClass(pattern, at + 1);
      if (!found) return null;
      segment.push(found.test);
      at = found.end;
    } else {
      const literal = pattern[pattern[at] === "\\" ? ++at : at];
      segment.push((character) => character === literal);
    }
  }
  return segment;
}

/** Matches items against tests and stars. On a mismatch only the latest star need take one more item. */
function matchSequence(pattern: readonly (CharacterTest | string)[], items: ArrayLike<string>): boolean {
  let step = 0;
  let star = -1;
  let resume = 0;
  for (let at = 0; at < items.length; ) {
    const test = pattern[step];
    if (typeof test === "string") [star, resume] = [step++, at];
    else if (test?.(items[at] ?? "")) [step, at] = [step + 1, at + 1];
    else if (star === -1) return false;
    else [step, at] = [star + 1, ++resume];
  }
  while (typeof pattern[step] === "string") step++;
  return step === pattern.length;
}

/** The text that a pattern must begin and end with. Checking those first turns nearly every name away at once. */
export function literalEnds(pattern: string): [start: string, end: string] {
  const pieces = pattern.split(/[*?[\]\\]/);
  return [pieces[0] ?? "", pieces.at(-1) ?? ""];
}

/** A pattern that matches this text alone, also where braces are expanded and trailing spaces dropped. */
export function escapeWildcards(text: string): string {
  return text.replace(/[*?[\]\\{}]| $/g, "\\$&");
}

/** The path that the steps of a glob from the root spell out before its first wildcard. */
export function literalHead(glob: string): string {
  const steps = glob.startsWith("/") ? glob.split("/").filter(Boolean) : [];
  const wild = steps.findIndex((step) => /[*?[{]/.test(step.replace(/\\./g, "")));
  return steps
    .slice(0, wild === -1 ? undefined : wild)
    .join("/")
    .replace(/\\(.)/g, "$1");
}

export function isPlainAscii(text: string): boolean {
  return !/[^ -~]/.test(text);
}

/** For git, `?` and `[…]` stand for one byte of UTF-8. */
function asBytes(text: string): string {
  return isPlainAscii(text) ? text : Buffer.from(text).toString("latin1");
}

/** A test for one file or folder name. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  const [start, end] = literalEnds(pattern);
  if (start === pattern) return (name) => name === pattern;
  const segment = readSegment(asBytes(pattern));
  return (name) =>
    segment !== null && name.endsWith(end) && name.startsWith(start) && matchSequence(segment, asBytes(name));
}

/** A test for a whole path, in which `**` stands for any number of folders. */
export function pathMatcher(pattern: string): (path: string) => boolean {
  const [start] = literalEnds(pattern);
  if (start === pattern) return (path) => path === pattern;
  const steps = pattern.split("/").map((segment) => (/^\*\*+$/.test(segment) ? ANY_FOLDERS : nameMatcher(segment)));
  // A closing `**` means everything inside, but not the folder itself.
  if (steps.at(-1) === ANY_FOLDERS) steps.push(() => true);
  return (path) => path.startsWith(start) && matchSequence(steps, path.split("/"));
}
