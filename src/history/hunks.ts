/** The line numbers in a diff. */

/** Lines count from 1, and both ends belong to it. */
export type Lines = [first: number, last: number];

/** For a side without lines, `start` is the line after the gap. */
interface Side {
  start: number;
  count: number;
}

export interface Hunk {
  before: Side;
  after: Side;
}

const CONTEXT_LINES = 2;

export function parseHunk(line: string): Hunk | undefined {
  const match = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/.exec(line);
  const side = (start = "", count = "1") => ({ start: Number(start) + Number(count === "0"), count: Number(count) });
  return match ? { before: side(match[1], match[2]), after: side(match[3], match[4]) } : undefined;
}

function header({ before, after }: Hunk): string {
  const side = ({ start, count }: Side) => `${count === 0 ? start - 1 : start},${count}`;
  return `@@ -${side(before)} +${side(after)} @@`;
}

/** `git log -L` shows the whole range around a change. This keeps two lines on each side, under true headers. */
export function tightened(lines: string[]): string[] {
  const isChange = (line: string) => /^[-+]/.test(line);
  const hunks: (Hunk & { lines: string[] })[] = [];
  let [before, after, isOpen] = [0, 0, false];
  for (const [i, line] of lines.entries()) {
    const start = parseHunk(line);
    if (start) {
      [before, after, isOpen] = [start.before.start, start.after.start, false];
      continue;
    }
    const [inBefore, inAfter] = [Number(!line.startsWith("+")), Number(!line.startsWith("-"))];
    const isKept = lines.slice(Math.max(0, i - CONTEXT_LINES), i + CONTEXT_LINES + 1).some(isChange);
    if (isKept && !isOpen)
      hunks.push({ before: { start: before, count: 0 }, after: { start: after, count: 0 }, lines: [] });
    const hunk = isKept ? hunks.at(-1) : undefined;
    if (hunk) {
      hunk.lines.push(line);
      hunk.before.count += inBefore;
      hunk.after.count += inAfter;
    }
    [before, after, isOpen] = [before + inBefore, after + inAfter, isKept];
  }
  return hunks.filter((hunk) => hunk.lines.some(isChange)).flatMap((hunk) => [header(hunk), ...hunk.lines]);
}

/** Where a line was before the edits: itself, or the lines that it replaced. Undefined if it was only added. */
function lineBefore(line: number, edits: Hunk[]): Lines | undefined {
  const edit = edits.findLast(({ after }) => after.start <= line);
  if (!edit) return [line, line];
  const { before, after } = edit;
  const past = line - (after.start + after.count);
  if (past >= 0 || before.count === after.count) {
    const moved = before.start + before.count + past;
    return [moved, moved];
  }
  return before.count === 0 ? undefined : [before.start, before.start + before.count - 1];
}

/** Where lines were before the edits, which have no context. Undefined if all of them are new. */
export function linesBefore([first, last]: Lines, edits: Hunk[]): Lines | undefined {
  const known = Array.from({ length: last - first + 1 }, (_, i) => lineBefore(first + i, edits)).filter(Boolean);
  const [start, end] = [known[0], known.at(-1)];
  return start && end && [start[0], end[1]];
}

export function isEdited([first, last]: Lines, edits: Hunk[]): boolean {
  return edits.some(({ after }) => after.start + after.count > first && after.start <= last);
}
