/** Word's paragraphs and tables as blocks. What hangs from a paragraph (a text box, a note, a comment) follows it. */
import { hex as dingbat } from "dingbat-to-unicode";
import { checkbox, paragraph, type Role, type TextBlock, table, WIDEST_CELL } from "../blocks.ts";
import { altText, writeGraphics } from "../office/drawing.ts";
import { mathText } from "../office/math.ts";
import type { Part } from "../office/part.ts";
import { attributeOf, boundedNumber, childOf, childrenOf, findAll, textIn, type XmlElement } from "../xml.ts";
import { isOn, setting } from "./styles.ts";

/** What the body needs of the document's other parts. */
export interface Surroundings {
  part: Part;
  /** To be called once for each paragraph, in order, since it counts them. */
  roleOf(properties: XmlElement | undefined): Role;
  /** For a reference to a note or a comment: the mark to leave in the text, and what it refers to. */
  cite(reference: XmlElement): { mark: string; blocks: TextBlock[] };
  /** Text that opens the next paragraph: a drop capital, or what stood before a break that was deleted. */
  runOn?: string;
}

const CHARACTERS = new Map(Object.entries({ tab: " ", ptab: " ", br: "\n", cr: "\n", noBreakHyphen: "\u2011" }));
/** Settings, deleted text, and the phonetic guide over a word. */
const UNREAD = new Set(["pPr", "rPr", "sdtPr", "del", "moveFrom", "rt"]);

function symbolOf(symbol: XmlElement): string {
  const [font = "", code = ""] = [attributeOf(symbol, "font"), attributeOf(symbol, "char")];
  return (dingbat(font, code) ?? dingbat(font, code.replace(/^F0/i, "")))?.string ?? "";
}

/** A content control that is a checkbox. Its content is only the glyph that shows its state. */
function controlBox(element: XmlElement): string | undefined {
  const box = element.name === "sdt" ? childOf(element, "sdtPr", "checkbox") : undefined;
  return box && checkbox(isOn(childOf(box, "checked")));
}

/** The fields of older forms keep their state in their settings. */
function formValue(field: XmlElement): string {
  const [box, list] = [childOf(field, "checkBox"), childOf(field, "ddList")];
  if (box) return checkbox(isOn(childOf(box, "checked") ?? childOf(box, "default")));
  return attributeOf(childrenOf(list, "listEntry")[Number(setting(list, "result") ?? 0)], "val") ?? "";
}

function inlineText(element: XmlElement, around: Surroundings, hanging: TextBlock[][]): string {
  const inner = () =>
    childrenOf(element)
      .map((child) => inlineText(child, around, hanging))
      .join("");
  switch (element.name) {
    case "t":
      return textIn(element);
    case "r": {
      const text = inner();
      // A raised digit must not become the last of a number.
      return /^\d/.test(text) && setting(element, "rPr", "vertAlign") === "superscript" ? `^${text}` : text;
    }
    case "sym":
      return symbolOf(element);
    case "ffData":
      return formValue(element);
    case "oMath":
      return ` ${mathText(element)} `;
    case "docPr":
      return altText(element) && ` ${altText(element)} `;
    case "imagedata":
      return attributeOf(element, "title") ? ` ${attributeOf(element, "title")} ` : "";
    case "textpath":
      hanging.push(paragraph(attributeOf(element, "string") ?? ""));
      return "";
    case "txbxContent":
      hanging.push(writeBlocks(element, around));
      return "";
    case "chart":
    case "relIds":
      hanging.push(writeGraphics({ ...element, children: [element] }, around.part));
      return "";
    case "footnoteReference":
    case "endnoteReference":
    case "commentReference": {
      const { mark, blocks } = around.cite(element);
      hanging.push(blocks);
      return mark;
    }
    default:
      return UNREAD.has(element.name) ? "" : (CHARACTERS.get(element.name) ?? controlBox(element) ?? inner());
  }
}

function writeParagraph(p: XmlElement, around: Surroundings): TextBlock[] {
  const properties = childOf(p, "pPr");
  const isDeleted = childOf(properties, "rPr", "del") ?? childOf(properties, "rPr", "moveFrom");
  const runsOn = isDeleted || /^(?:drop|margin)$/.test(attributeOf(childOf(properties, "framePr"), "dropCap") ?? "");
  const role = runsOn ? {} : around.roleOf(properties);
  const opening = around.runOn ?? "";
  around.runOn = "";
  const hanging: TextBlock[][] = [];
  const text = opening + inlineText(p, around, hanging);
  if (runsOn) around.runOn = text;
  return [...paragraph(runsOn ? "" : text, role), ...hanging.flat()];
}

function writeRow(row: XmlElement, around: Surroundings): TextBlock[][] {
  const blanks = (count: string | undefined, least: number) =>
    Array.from({ length: boundedNumber(count, least, WIDEST_CELL) - least }, () => []);
  const cells = findAll(row, "tc").flatMap((cell) => [
    writeBlocks(cell, around),
    ...blanks(setting(cell, "tcPr", "gridSpan"), 1),
  ]);
  return [...blanks(setting(row, "trPr", "gridBefore"), 0), ...cells];
}

export function writeBlock(element: XmlElement, around: Surroundings): TextBlock[] {
  if (element.name === "p") return writeParagraph(element, around);
  if (element.name === "tbl") {
    const rows = findAll(element, "tr").filter((row) => !childOf(row, "trPr", "del"));
    return table(rows.map((row) => writeRow(row, around)));
  }
  return UNREAD.has(element.name) ? [] : writeBlocks(element, around);
}

export function writeBlocks(container: XmlElement, around: Surroundings): TextBlock[] {
  const blocks = childrenOf(container).flatMap((element) => writeBlock(element, around));
  const rest = paragraph(around.runOn ?? "");
  around.runOn = "";
  return [...blocks, ...rest];
}
