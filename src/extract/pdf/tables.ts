/** Tables, found by their text alone: rows whose cells line up in columns. */
import { type Fragment, LEADER, type Row } from "./rows.ts";

interface Column {
  left: number;
  right: number;
}

const MOST_COLUMNS = 40;
/** In font sizes: the greatest distance between two rows of a table, and between two lines of a cell. */
const ROW_STEP = 3.5;
const LINE_STEP = 1.5;

function overlaps(a: Column, b: Column): boolean {
  return a.left < b.right && b.left < a.right;
}

/** The columns once the row is added, or undefined if it does not keep to them. */
function fit(columns: Column[], row: Row): Column[] | undefined {
  if (row.cells.length > MOST_COLUMNS || columns.length > MOST_COLUMNS) return undefined;
  if (row.cells.some((cell) => columns.filter((column) => overlaps(cell, column)).length > 1)) return undefined;
  // A short row may hold cells that span columns, so it says nothing of their width.
  if (row.cells.length < columns.length) return columns;
  const inside = (column: Column) => row.cells.filter((cell) => overlaps(cell, column));
  const kept = columns.flatMap((column) => {
    const cells = inside(column);
    const [cell = column] = cells;
    return cells.length > 1
      ? cells
      : [{ left: Math.min(column.left, cell.left), right: Math.max(column.right, cell.right) }];
  });
  if (columns.some((column) => inside(column).length > 1) && columns.length < 3) return undefined;
  const added = row.cells.filter((cell) => !columns.some((column) => overlaps(cell, column)));
  return [...kept, ...added].sort((a, b) => a.left - b.left);
}

function columnOf(cell: Fragment, columns: Column[]): number {
  const distances = columns.map((column) => Math.max(column.left - cell.right, cell.left - column.right));
  return distances.indexOf(Math.min(...distances));
}

function lastDrawn(row: Row): number {
  return row.cells.reduce((last, cell) => Math.max(last, cell.order), 0);
}

/** Groups lines into the table's rows. A cell that wraps is drawn whole before the cell beside it. */
function groupLines(lines: Row[], columns: Column[]): Fragment[][] {
  const group = (trustOrder: boolean) => {
    const groups: Fragment[][] = [];
    let drawn = -1;
    for (const [index, { cells, y, size }] of lines.entries()) {
      const isClose = y - (lines[index - 1]?.y ?? 0) < size * LINE_STEP;
      const hangs = isClose && cells.length < columns.length && cells.every((cell) => columnOf(cell, columns) > 0);
      const wraps = trustOrder && cells.some((cell) => cell.order < drawn);
      if (index > 0 && (hangs || wraps)) groups.at(-1)?.push(...cells);
      else groups.push([...cells]);
      drawn = Math.max(drawn, ...cells.map((cell) => cell.order));
    }
    return groups;
  };
  const byOrder = group(true);
  return byOrder.length > 1 ? byOrder : group(false);
}

/** The parts of a formula, and the labels of a figure, line up too. But they are signs and letters, and crowd each other. */
function isFormula(lines: Row[]): boolean {
  const text = lines.map((line) => line.text).join(" ");
  const inWords = text.match(/\p{L}{3,}|\p{Lo}|\d[\d.,%]*/gu)?.join("").length ?? 0;
  const crowded = lines.some((line, index) => line.y - (lines[index - 1]?.y ?? 0) < line.size * 0.9);
  return inWords < text.replaceAll(" ", "").length * (crowded ? 0.8 : 0.5) || !/\p{L}{2}/u.test(text);
}

/** The table that begins at `rows[from]`, as the lines of each cell, and the index of the row after it. */
export function tableAt(rows: Row[], from: number): { cells: string[][][]; next: number } | undefined {
  const first = rows[from];
  if (!first || first.cells.length < 2 || first.fixed || LEADER.test(first.text)) return undefined;
  let columns: Column[] = first.cells;
  let next = from + 1;
  let drawn = lastDrawn(first);
  for (let row = rows[next], above = first; row; above = row, row = rows[++next]) {
    const step = (row.y - above.y) / row.size;
    const isAlike = step < ROW_STEP && row.size < first.size * 1.15 && !LEADER.test(row.text);
    const fitted = isAlike ? fit(columns, row) : undefined;
    // A line alone is the rest of a cell, or else the text after the table.
    const wraps = step < LINE_STEP && row.cells.some((cell) => cell.order < drawn || columnOf(cell, columns) > 0);
    if (!fitted || (row.cells.length === 1 && !wraps)) break;
    columns = fitted;
    drawn = Math.max(drawn, lastDrawn(row));
  }
  const groups = groupLines(rows.slice(from, next), columns);
  const cells = groups.map((group) => {
    const byColumn = Map.groupBy(group, (cell) => columnOf(cell, columns));
    return columns.map((_, column) => byColumn.get(column)?.map((cell) => cell.text) ?? []);
  });
  const filled = cells.map((row) => row.filter((lines) => lines.length > 0).length);
  const isGrid =
    filled.filter((count) => count >= Math.max(2, columns.length * 0.6)).length >= Math.max(2, cells.length / 2);
  return isGrid && cells.length * columns.length > 4 && !isFormula(rows.slice(from, next))
    ? { cells, next }
    : undefined;
}
