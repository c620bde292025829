/** The sheets of an OpenDocument spreadsheet, taken row by row as they are parsed. */
import { comment, joinBlocks, oneLine, type TextBlock } from "../blocks.ts";
import { checkBlocks, textMeter } from "../limits.ts";
import { CELL_OVERHEAD, type Cell, type SheetRow, writeSheet } from "../sheet.ts";
import { attributeOf, boundedNumber, childOf, childrenOf, type Take, textIn, type XmlElement } from "../xml.ts";
import type { TextWriter } from "./text.ts";

const MOST_COLUMNS = 2 ** 14;
const MOST_ROWS = 2 ** 20;

/** As in a workbook of Excel's: a date in ISO 8601, and a number without separators between its thousands. */
function shownValue(cell: XmlElement, shown: string): string {
  const date = attributeOf(cell, "date-value");
  if (date) return date.replace(/T00:00:00$/, "").replace("T", " ");
  const value = attributeOf(cell, "value");
  const isGrouped = Math.abs(Number(value)) >= 1000 && attributeOf(cell, "value-type") !== "percentage";
  return isGrouped ? shown.replace(/(?<=\d)[,. '](?=\d{3}(?!\d))/g, "") : shown || (value ?? "");
}

/** Adds each sheet to `blocks` as it ends. */
export function sheetTaker(writer: TextWriter, blocks: TextBlock[][]): Take {
  const meter = textMeter();
  let filledRows = 0;
  let rows: SheetRow[] = [];
  let extras: TextBlock[][] = [];
  let index = 0;

  function cellsOf(row: XmlElement): Cell[] {
    const cells: Cell[] = [];
    let column = 0;
    for (const cell of childrenOf(row)) {
      const repeats = boundedNumber(attributeOf(cell, "number-columns-repeated"), 1, MOST_COLUMNS);
      const shown = oneLine(joinBlocks(childrenOf(cell, "p").flatMap(writer.write)).replace(/^\\/gm, ""));
      const isValue = (attributeOf(cell, "value-type") ?? "string") !== "string";
      const text = isValue ? shownValue(cell, shown) : shown;
      if (text) meter((text.length + CELL_OVERHEAD) * repeats);
      for (let copy = 0; text && copy < repeats; copy++) cells.push({ column: column + copy, text, isValue });
      for (const other of childrenOf(cell).filter(({ name }) => name !== "p")) {
        if (other.name !== "annotation") extras.push(writer.write(other));
        else {
          const remark = joinBlocks(childrenOf(other).flatMap(writer.write));
          extras.push(comment(remark, textIn(childOf(other, "creator")), `row ${index + 1}`));
        }
      }
      column += repeats;
    }
    return cells;
  }

  return (element, parent) => {
    if (element.name === "table-row") {
      const cells = cellsOf(element);
      const repeats = boundedNumber(attributeOf(element, "number-rows-repeated"), 1, MOST_ROWS);
      meter((repeats - 1) * cells.reduce((sum, { text }) => sum + text.length + CELL_OVERHEAD, 0));
      if (cells.length > 0) filledRows += repeats;
      checkBlocks(filledRows);
      for (let copy = 0; cells.length > 0 && copy < repeats; copy++) rows.push({ index: index + copy, cells });
      index += repeats;
      return true;
    }
    if (element.name !== "table" || parent.name !== "spreadsheet") return false;
    const shapes = childrenOf(element, "shapes").flatMap(writer.write);
    blocks.push(writeSheet(attributeOf(element, "name") ?? "", rows, [...extras.flat(), ...shapes]));
    [rows, extras, index] = [[], [], 0];
    return true;
  };
}
