/** Running headers, footers and page numbers. */
import type { Page } from "./load.ts";
import { type Fragment, type Row, rowsOf } from "./rows.ts";

/** The share of the page's height, at the top and at the bottom, in which they are looked for. */
const MARGIN = 0.18;
const MOST_ROWS = 3;
const PAGE_NUMBER = /^(?:page )?[-–— ]*(?:\d{1,4}|[ivx]{1,6})(?: ?(?:\/|of) ?\d{1,4})?[-–— ]*$/i;

interface Candidate {
  row: Row;
  page: number;
  keys: string[];
}

/** The outermost rows, if a gap sets them off from the body. `rows` run from the edge inwards. */
function setOff(rows: Row[], inMargin: (row: Row) => boolean): Row[] {
  const outer = rows.slice(0, MOST_ROWS).filter(inMargin);
  const last = outer.findLastIndex((row, index) => {
    const next = rows[index + 1];
    return next ? Math.abs(next.y - row.y) > row.size * 1.7 : PAGE_NUMBER.test(row.text);
  });
  return outer.slice(0, last + 1);
}

/** What stays the same from page to page: the text, or the text with a number that counts along with the pages. */
function keysOf(row: Row, page: number): string[] {
  const counted = [...row.text.matchAll(/\d+/g)].slice(0, 8).map(({ 0: digits, index }) => {
    return `${row.text.slice(0, index)}#${Number(digits) - page}#${row.text.slice(index + digits.length)}`;
  });
  return [row.text, ...counted];
}

function showsPageNumber({ row, page }: Candidate): string[] {
  return row.cells.filter((cell) => /^\d+$/.test(cell.text)).map((cell) => `#${Number(cell.text) - page}#`);
}

/** Each page's fragments, without those that repeat in the same place in the margins. */
export function withoutMargins(pages: Page[], bodySize: number): Fragment[][] {
  const dropped = new Set<Fragment>();
  const candidates = pages.flatMap(({ fragments, height }, page) => {
    const rows = rowsOf(fragments);
    const top = setOff(rows, (row) => row.y < height * MARGIN);
    const bottom = setOff(rows.toReversed(), (row) => row.y > height * (1 - MARGIN));
    for (const row of [top[0], bottom[0]]) {
      if (row && row.size < bodySize * 1.15 && PAGE_NUMBER.test(row.text))
        for (const cell of row.cells) dropped.add(cell);
    }
    // A table's header row repeats as well, but has more cells; a slide's title is larger.
    const plain = [...top, ...bottom].filter((row) => row.size < bodySize * 1.15 && row.cells.length <= 3);
    const nearEdge = (row: Row) => row === rows[0] || row === rows.at(-1) || Math.min(row.y, height - row.y) < 60;
    return plain.filter(nearEdge).map((row): Candidate => ({ row, page, keys: keysOf(row, page) }));
  });

  for (const slot of Map.groupBy(candidates, ({ row }) => Math.round(row.y / 4)).values()) {
    const keysFor = (candidate: Candidate) => new Set([...candidate.keys, ...showsPageNumber(candidate)]);
    const uses = Map.groupBy(
      slot.flatMap((candidate) => [...keysFor(candidate)]),
      (key) => key,
    );
    const least = pages.length > 4 ? 3 : 2;
    const repeats = slot.filter((each) => [...keysFor(each)].some((key) => (uses.get(key)?.length ?? 0) >= least));
    // Where nearly every line in a place repeats, the others are headers too: those of one-page sections.
    const running = repeats.length >= slot.length * 0.8 ? slot : repeats.length >= slot.length * 0.3 ? repeats : [];
    for (const { row } of running) for (const cell of row.cells) dropped.add(cell);
  }
  return pages.map(({ fragments }) => fragments.filter((fragment) => !dropped.has(fragment)));
}
