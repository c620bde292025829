/** Headings: those that the outline names, and those that their type sets apart. */
import type { Bookmark } from "./outline.ts";
import { LEADER, type Row } from "./rows.ts";

export interface Heading {
  level: number;
  title: string;
  /** How many rows it takes the place of. None, if the page does not print the outline's title. */
  rows: number;
}

export interface BodyType {
  size: number;
  font: string;
}

const LARGER = 1.14;
const MOST_LINES = 3;
const MOST_LENGTH = 160;
/** Where small print outweighs the body, the body's short paragraphs are large too. */
const SENTENCE = /^\D.{40,}[.,;。]$/;
const NUMBERED = /^\d{1,2}((?:\.\d{1,2}){1,4})\.? \p{Lu}[^.]{2,70}$/u;

function letters(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function titleOf(rows: Row[]): string {
  return rows.map((row) => row.text).join(" ");
}

/** The rows that print a bookmark's title, perhaps after a number that the outline leaves out. */
function printedTitle(rows: Row[], bookmark: Bookmark, taken: Map<Row, Heading>): Row[] | undefined {
  const wanted = letters(bookmark.title);
  const matches = rows.flatMap((row, index) => {
    const start = letters(row.text);
    const bare = letters(row.text.replace(/^(?:\p{L}+ )?(?:[\d.]+|[A-Z][\d.]*|[IVX]+\.?):? /u, ""));
    const opening = [start, bare].find((text) => text && wanted.startsWith(text));
    if (!opening || taken.has(row)) return [];
    const spans = [1, 2, MOST_LINES].map((count) => rows.slice(index, index + count));
    return spans.filter((span) => opening + letters(titleOf(span.slice(1))) === wanted).slice(0, 1);
  });
  const distance = ([row]: Row[]) => Math.abs((row?.y ?? 0) - bookmark.y) - (row?.size ?? 0) * 10;
  return matches.sort((a, b) => distance(a) - distance(b))[0];
}

function outlineHeadings(pages: Row[][], bookmarks: Bookmark[]): Map<Row, Heading> {
  const headings = new Map<Row, Heading>();
  for (const bookmark of bookmarks) {
    const rows = pages[bookmark.page] ?? [];
    // A bookmark that is set before a page break, or after the section, is one page off.
    const nearby = [rows, pages[bookmark.page + 1]?.slice(0, 3) ?? [], pages[bookmark.page - 1]?.slice(0, 3) ?? []];
    const printed = nearby.map((near) => printedTitle(near, bookmark, headings)).find(Boolean);
    const row = printed?.[0] ?? rows.find(({ y }) => y >= bookmark.y);
    if (!row || headings.has(row)) continue;
    const isShown = !printed && letters(row.text).length > 3 && letters(bookmark.title).endsWith(letters(row.text));
    const title = printed ? titleOf(printed) : bookmark.title;
    headings.set(row, { level: bookmark.level, title, rows: printed?.length ?? Number(isShown) });
  }
  return headings;
}

/** Runs of rows in one large size that are short enough to be a title. */
function largeTitles(rows: Row[], body: BodyType): Row[][] {
  const runs: Row[][] = [];
  for (const [index, row] of rows.entries()) {
    const above = rows[index - 1];
    const step = above ? row.y - above.y : 0;
    if (above && sizeOf(above) === sizeOf(row) && step > 0 && step < row.size * 1.5) runs.at(-1)?.push(row);
    else runs.push([row]);
  }
  const isTitle = (run: Row[] | undefined) =>
    run?.every((row) => row.size >= body.size * LARGER && row.cells.length <= 2 && !LEADER.test(row.text)) &&
    run.length <= MOST_LINES &&
    titleOf(run).length <= MOST_LENGTH &&
    !SENTENCE.test(titleOf(run)) &&
    /\p{L}{3}|\p{Lo}{2}|\p{Lu}{2}/u.test(titleOf(run));
  // A line with nothing under it but a larger title, such as an author or a date, heads nothing.
  const headsNothing = (run: Row[], next: Row[] | undefined) => isTitle(next) && sizeOf(next?.[0]) >= sizeOf(run[0]);
  return runs.filter((run, index) => isTitle(run) && !headsNothing(run, runs[index + 1]));
}

function sizeOf(row: Row | undefined): number {
  return Math.round((row?.size ?? 0) * 2) / 2;
}

/** The heading that starts at each row. `pages` holds each page's rows in reading order. */
export function findHeadings(pages: Row[][], bookmarks: Bookmark[], body: BodyType): Map<Row, Heading> {
  const headings = outlineHeadings(pages, bookmarks);
  const outlineLevels = new Map<number, number>();
  for (const [row, { level, rows }] of headings) {
    if (rows > 0) outlineLevels.set(sizeOf(row), Math.min(level, outlineLevels.get(sizeOf(row)) ?? level));
  }
  const titles = pages.flatMap((rows) => largeTitles(rows, body));
  const sizes = [...new Set([...outlineLevels.keys(), ...titles.map(([row]) => sizeOf(row))])].sort((a, b) => b - a);
  const levels = new Map<number, number>();
  // Sizes above all of the outline's are on the title page. Under an outline that prints nothing, sizes rank below it.
  const largestOutlined = Math.max(0, ...outlineLevels.keys());
  let level = headings.size > 0 && outlineLevels.size === 0 ? 1 : 0;
  for (const size of sizes) {
    level = outlineLevels.get(size) ?? (largestOutlined && size > largestOutlined ? 1 : Math.min(level + 1, 6));
    levels.set(size, level);
  }
  for (const title of titles) {
    const [row] = title;
    if (!row || title.some((line) => headings.has(line))) continue;
    headings.set(row, { level: levels.get(sizeOf(row)) ?? 1, title: titleOf(title), rows: title.length });
  }
  if (bookmarks.length > 0) return headings;
  // Low headings are often no larger than the body, only numbered and bold.
  for (const row of pages.flat()) {
    const isSetApart = row.font && row.font !== body.font && !row.fixed && row.cells.length <= 2;
    const dots = isSetApart && !headings.has(row) && !/ \d+$/.test(row.text) && NUMBERED.exec(row.text)?.[1];
    if (dots)
      headings.set(row, { level: Math.min(6, Math.max(level + 1, dots.split(".").length)), title: row.text, rows: 1 });
  }
  return headings;
}
