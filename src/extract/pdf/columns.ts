/** Reading order: a page is cut at the gutters between its columns, wherever on the page they begin and end. */
import { extent, type Fragment, isRightToLeft, type Row, rowsOf } from "./rows.ts";

const MOST_CUTS = 6;
const EDGES_TRIED = 6;
/** In font sizes. Anything narrower is a table's column, or a margin of numbers. */
const LEAST_WIDTH = 8;

interface Band {
  /** The rows that the gutter runs through. */
  from: number;
  to: number;
  sides: [Fragment[], Fragment[]];
}

function share<Item>(items: Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / items.length;
}

/** Whether most lines run the side's whole width, as a paragraph's do. */
function isFilled(side: Fragment[]): boolean {
  const { left, right } = extent(side);
  const inked = (row: Row) => row.cells.reduce((sum, cell) => sum + cell.right - cell.left, 0);
  const fills = (row: Row) => inked(row) > (right - left) * 0.65 && row.text.length > row.cells.length * 12;
  return share(rowsOf(side), fills) >= 0.5;
}

/** Columns and tables both have gutters. Columns are drawn one after the other, or else hold running text. */
function areColumns([left, right]: Band["sides"], pageWidth: number): boolean {
  const isWide = (side: Fragment[]) => extent(side).right - extent(side).left > (side[0]?.size ?? 0) * LEAST_WIDTH;
  const lines = Math.min(rowsOf(left).length, rowsOf(right).length);
  if (lines < 2 || !isWide(left) || !isWide(right)) return false;
  const edge = extent(right).left;
  const drawn = left.concat(right).sort((a, b) => a.order - b.order);
  const isRight = drawn.map((fragment) => fragment.left >= edge);
  const switches = isRight.filter((side, index) => index > 0 && side !== isRight[index - 1]).length;
  if (switches === 1) return true;
  if (!isFilled(left) || !isFilled(right)) return false;
  if (switches <= lines / 4) return true;
  // Drawn a few lines at a time, they are the cells of a table.
  if (switches < lines * 1.5 || lines < 3) return false;
  const runsOn = (side: Fragment[]) => share(side, (fragment) => /^[\p{Ll}\p{Lo}]/u.test(fragment.text)) > 0.3;
  const halves = Math.abs(edge / pageWidth - 0.53) < 0.05 && drawn.length <= lines * 2.5;
  return (runsOn(left) && runsOn(right)) || halves;
}

/** The commonest left edges: where a second column may begin. */
function likelyEdges(fragments: Fragment[]): number[] {
  const groups = [...Map.groupBy(fragments, (fragment) => Math.round(fragment.left / 3)).values()];
  const commonest = groups.sort((a, b) => b.length - a.length).slice(0, EDGES_TRIED);
  return commonest.map((group) => extent(group).left);
}

function bandsAt(rows: Row[], edge: number): Band[] {
  const bands: Band[] = [];
  for (const [index, row] of rows.entries()) {
    const gutter = edge - row.size * 0.3;
    if (row.cells.some((cell) => cell.left < gutter && cell.right > gutter)) continue;
    // A tall blank across the whole page parts two layouts, such as a row of authors and the columns below.
    const continues = bands.at(-1)?.to === index && row.y - (rows[index - 1]?.y ?? 0) < row.size * 4;
    const band: Band = (continues && bands.pop()) || { from: index, to: index, sides: [[], []] };
    for (const cell of row.cells) band.sides[cell.left < gutter ? 0 : 1].push(cell);
    bands.push({ ...band, to: index + 1 });
  }
  return bands;
}

/** The page's columns and full-width stretches, in reading order. */
export function flowsOf(fragments: Fragment[], pageWidth: number, cuts = 0): Row[][] {
  if (fragments.length === 0) return [];
  const rows = rowsOf(fragments);
  const edges = cuts < MOST_CUTS ? likelyEdges(fragments) : [];
  const band = edges
    .flatMap((edge) => bandsAt(rows, edge))
    .sort((a, b) => b.to - b.from - (a.to - a.from))
    .find(({ sides }) => areColumns(sides, pageWidth));
  if (!band) return [rows];
  const above = rows.slice(0, band.from).flatMap((row) => row.cells);
  const below = rows.slice(band.to).flatMap((row) => row.cells);
  const sides = isRightToLeft(fragments) ? band.sides.toReversed() : band.sides;
  return [above, ...sides, below].flatMap((part) => flowsOf(part, pageWidth, cuts + 1));
}
