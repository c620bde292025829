/** The rows of a worksheet. Its cells refer to the workbook's strings and number formats by position. */
import { oneLine } from "../blocks.ts";
import { checkBlocks, textMeter } from "../limits.ts";
import type { Part } from "../office/part.ts";
import { CELL_OVERHEAD, type Cell, type SheetRow } from "../sheet.ts";
import { attributeOf, childOf, childrenOf, findAll, textIn, type XmlElement } from "../xml.ts";
import { builtInFormat, numberFormat } from "./number-format.ts";

/** Without the phonetic guide (`rPh`) that Japanese text carries. */
export function stringOf(element: XmlElement | undefined): string {
  const runs = findAll(element, "t", "rPh").filter(({ name }) => name === "t");
  return oneLine(
    runs
      .map(textIn)
      .join("")
      .replace(/_x([\dA-F]{4})_/g, (_escape, code: string) => String.fromCharCode(Number.parseInt(code, 16))),
  );
}

function sharedStrings(part: Part | undefined): string[] {
  const strings: string[] = [];
  part?.parse((element) => element.name === "si" && strings.push(stringOf(element)) > 0);
  return strings;
}

function cellFormats(styles: XmlElement | undefined, countsFrom1904: boolean) {
  const own = childrenOf(childOf(styles, "numFmts"));
  const codes = new Map(own.map((format) => [attributeOf(format, "numFmtId"), attributeOf(format, "formatCode")]));
  return childrenOf(childOf(styles, "cellXfs")).map((style) => {
    const id = attributeOf(style, "numFmtId");
    return numberFormat(codes.get(id) ?? builtInFormat(Number(id)), countsFrom1904);
  });
}

/** "C7" is in column 3. */
function columnOf(reference: string | undefined): number {
  const letters = /^[A-Z]{1,3}/.exec(reference ?? "")?.[0] ?? "";
  return [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0);
}

export function rowReader(workbook: Part, countsFrom1904: boolean): (sheet: Part) => SheetRow[] {
  const strings = sharedStrings(workbook.related("sharedStrings")[0]);
  const formats = cellFormats(workbook.related("styles")[0]?.parse(), countsFrom1904);
  const general = numberFormat("");
  const meter = textMeter();
  let filledRows = 0;

  function contentOf(cell: XmlElement): [text: string, isValue: boolean] {
    const { t: type = "n", s: style = "0" } = cell.attributes;
    if (type === "inlineStr") return [stringOf(childOf(cell, "is")), false];
    const stored = textIn(childOf(cell, "v"));
    if (!stored) {
      // A workbook that a script wrote has formulas that nothing has worked out yet.
      const formula = type === "n" ? oneLine(textIn(childOf(cell, "f"))) : "";
      return [formula && `=${formula}`, true];
    }
    if (type === "s") return [strings[Number(stored)] ?? "", false];
    if (type === "b") return [stored === "1" || stored === "true" ? "TRUE" : "FALSE", true];
    if (type === "d") return [stored.replace(/T00:00:00(?:\.0+)?Z?$/, "").replace("T", " "), true];
    return type === "n" ? [(formats[Number(style)] ?? general)(stored), true] : [oneLine(stored), type === "e"];
  }

  return (sheet) => {
    const rows: SheetRow[] = [];
    let index = 0;
    let column = 0;
    let cells: Cell[] = [];
    sheet.parse((element, parent) => {
      if (parent.name === "row") {
        column = columnOf(element.attributes.r) || column + 1;
        const [text, isValue] = contentOf(element);
        if (text) {
          meter(text.length + CELL_OVERHEAD);
          cells.push({ column, text, isValue });
        }
      } else if (parent.name === "sheetData") {
        index = Number(element.attributes.r) || index + 1;
        if (cells.length > 0) {
          checkBlocks(++filledRows);
          rows.push({ index, cells });
        }
        [cells, column] = [[], 0];
      }
      return parent.name !== "c" && parent.name !== "is" && parent.name !== "r";
    });
    return rows;
  };
}
