/** From runs of glyphs to fragments, and from fragments to rows. Lengths are in points; y grows down the page. */

/** Glyphs drawn in one font, at the baseline `y`. */
export interface Run {
  text: string;
  left: number;
  right: number;
  y: number;
  size: number;
  font: string;
  /** In a fixed-width font. */
  fixed: boolean;
}

/** Runs with no wide gap between them: a line of one column, or of one table cell. */
export interface Fragment extends Run {
  /** Its place in the order of drawing, which is usually the order of writing. */
  order: number;
}

/** The fragments on one baseline, from left to right, and their text as a whole. */
export interface Row extends Run {
  cells: Fragment[];
}

/** Gaps, as shares of the font size: the least between words, and the least between cells or columns. */
const WORD_GAP = 0.15;
const CELL_GAP = 0.7;
const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}]/gu;
export const RIGHT_TO_LEFT_LETTER = /(?=\p{L})[\p{sc=Arabic}\p{sc=Hebrew}]/u;
/** The dots that lead to a page number in a table of contents. */
export const LEADER = /(?:\. ?){5}/;
export const LIST_MARKER = /^(?:[•◦▪▫■●○‣⁃·*–-]|\(?(?:\d{1,3}|[a-z]|[ivx]{1,4})[.)]|\[\d{1,3}\])(?= |$)/;

/** The value that holds for the most characters. */
export function dominant<Item extends { text: string }, Value>(
  items: Item[],
  valueFor: (item: Item) => Value,
): Value | undefined {
  const lengths = new Map<Value, number>();
  for (const item of items) lengths.set(valueFor(item), (lengths.get(valueFor(item)) ?? 0) + item.text.length);
  return [...lengths].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export function extent(runs: Run[]): { left: number; right: number } {
  return {
    left: runs.reduce((least, run) => Math.min(least, run.left), Number.POSITIVE_INFINITY),
    right: runs.reduce((most, run) => Math.max(most, run.right), Number.NEGATIVE_INFINITY),
  };
}

export function isRightToLeft(runs: Run[]): boolean {
  const text = runs.map((run) => run.text).join("");
  return (text.match(RIGHT_TO_LEFT)?.length ?? 0) > text.length / 3;
}

function gapBetween(a: Run, b: Run): number {
  return Math.max(b.left - a.right, a.left - b.right) / Math.max(a.size, b.size);
}

/** Large type reaches down to the next line, or up to the one above, so the baselines alone do not part them. */
function areStacked(a: Run, b: Run): boolean {
  const smaller = Math.min(a.size, b.size);
  const shared = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  return shared > smaller && Math.abs(a.y - b.y) > smaller * 0.6;
}

/** Two words can touch where the script changes, or where small type follows large. */
function areWords(before: Run, run: Run): boolean {
  const [end, start] = [before.text.slice(-2), run.text.slice(0, 2)];
  if (!/\p{L}$/u.test(end) || !/^\p{L}/u.test(start)) return false;
  if (RIGHT_TO_LEFT_LETTER.test(end.slice(-1)) !== RIGHT_TO_LEFT_LETTER.test(start.charAt(0))) return true;
  const isWhole = /^\p{L}{4}$/u.test(end + start);
  return isWhole && Math.max(before.size, run.size) > Math.min(before.size, run.size) * 1.6;
}

function merge(runs: Run[]): Run {
  const ordered = isRightToLeft(runs) ? runs.toSorted((a, b) => b.left - a.left) : runs;
  const words = ordered.map((run, index) => {
    const before = ordered[index - 1];
    if (!before) return run.text;
    // A footnote mark must not become the last digit of a number, or the last letter of a word.
    const raised = run.size < before.size * 0.85 && before.y - run.y > before.size * 0.2 && /^\d/.test(run.text);
    return (gapBetween(before, run) > WORD_GAP || areWords(before, run) ? " " : raised ? "^" : "") + run.text;
  });
  const size = dominant(runs, (run) => run.size) ?? 1;
  return {
    text: words.join("").replace(/\s+/g, " ").trim(),
    ...extent(runs),
    y: runs.find((run) => run.size === size)?.y ?? 0,
    size,
    font: runs.every((run) => run.font === runs[0]?.font) ? (runs[0]?.font ?? "") : "",
    fixed: runs.every((run) => run.fixed),
  };
}

export function joinRuns(runs: Run[]): Fragment[] {
  const groups: Run[][] = [];
  for (const run of runs) {
    if (!run.text.trim()) continue;
    const group = groups.at(-1) ?? [];
    const last = group.at(-1);
    const level = last && Math.abs(run.y - last.y) < Math.max(run.size, last.size) * 0.7 && !areStacked(last, run);
    // Vertical text and the values of forms are not read glyph by glyph, and may still be drawn twice.
    if (level && run.text === last.text && Math.abs(run.left - last.left) < run.size * 0.1) continue;
    const widest = last && group.length === 1 && LIST_MARKER.exec(last.text)?.[0] === last.text ? 3 : CELL_GAP;
    if (level && gapBetween(last, run) < widest) group.push(run);
    else groups.push([run]);
  }
  return groups.map((group, order) => ({ ...merge(group), order }));
}

/** From the top down. */
export function rowsOf(fragments: Fragment[]): Row[] {
  const groups: Fragment[][] = [];
  for (const fragment of fragments.toSorted((a, b) => a.y - b.y)) {
    const group = groups.at(-1);
    const first = group?.[0];
    if (first && fragment.y - first.y < Math.min(first.size, fragment.size) * 0.5) group.push(fragment);
    else groups.push([fragment]);
  }
  return groups.map((cells) => ({ ...merge(cells.sort((a, b) => a.left - b.left)), cells }));
}
