/** A spreadsheet's cells as Markdown: tables, with the titles above them as text. */
import { paragraph, type TextBlock } from "./blocks.ts";
import { markdownTable } from "./write-markdown.ts";

export interface Cell {
  column: number;
  text: string;
  /** A number, a date or a truth value, of which no header is made. */
  isValue: boolean;
}

/** Only what is filled in, from left to right. */
export interface SheetRow {
  index: number;
  cells: Cell[];
}

/** What a table's bars add to each cell's text. */
export const CELL_OVERHEAD = 3;
/** How far down a table's header may stand. */
const MOST_TITLES = 10;
/** A grid with more places than this for each filled cell is written without its gaps, which would dwarf its text. */
const MOST_PLACES_PER_CELL = 20;

/** A blank row alone does not end a table: what follows must look like a title or a header. */
function startsTable(row: SheetRow, above: SheetRow): boolean {
  if (row.index === above.index + 1 || row.cells.some((cell) => cell.isValue)) return false;
  const columns = new Set(row.cells.map((cell) => cell.column));
  const over = above.cells.filter((cell) => columns.has(cell.column));
  return over.length === 0 || over.some((cell) => cell.isValue) || (columns.size === 1 && above.cells.length > 2);
}

function writeGrid(rows: Cell[][]): string {
  const cells = rows.flat();
  const columns = [...new Set(cells.map((cell) => cell.column))].sort((a, b) => a - b);
  const places = new Map(columns.map((column, place) => [column, place]));
  const isSparse = rows.length * columns.length > cells.length * MOST_PLACES_PER_CELL;
  const grid = rows.map((row) => {
    if (isSparse) return row.map((cell) => cell.text);
    const texts = columns.map(() => "");
    for (const { column, text } of row) texts[places.get(column) ?? 0] = text;
    return texts;
  });
  return markdownTable(grid);
}

function writeRegion(rows: Cell[][]): TextBlock[] {
  const widths = rows.map((row) => row.length).sort((a, b) => a - b);
  const usual = widths[Math.floor(widths.length / 2)] ?? 0;
  const header = rows.slice(0, MOST_TITLES).findIndex((row) => row.length > Math.max(1, usual / 2));
  const isList = widths.at(-1) === 1;
  const titles = isList ? rows : rows.slice(0, Math.max(0, header));
  const text = titles.map((row) => row.map((cell) => cell.text).join(" ")).join("\n");
  return [...paragraph(text), ...(isList ? [] : [{ markdown: writeGrid(rows.slice(titles.length)) }])];
}

/** `extras` are the sheet's comments and drawings. A sheet with nothing in it gives nothing. */
export function writeSheet(name: string, rows: SheetRow[], extras: TextBlock[]): TextBlock[] {
  const regions: Cell[][][] = [];
  for (const [index, row] of rows.entries()) {
    const above = rows[index - 1];
    if (!above || startsTable(row, above)) regions.push([]);
    regions.at(-1)?.push(row.cells);
  }
  const blocks = [...regions.flatMap(writeRegion), ...extras];
  return blocks.length > 0 ? [...paragraph(name, { heading: 1 }), ...blocks] : [];
}
