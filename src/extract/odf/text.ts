/** OpenDocument's paragraphs, lists, tables and frames as blocks. Text, sheets and slides all use them. */
import {
  checkbox,
  comment,
  DEEPEST_LEVEL,
  joinBlocks,
  note,
  paragraph,
  type Role,
  type TextBlock,
  table,
  WIDEST_CELL,
} from "../blocks.ts";
import { textMeter } from "../limits.ts";
import { attributeOf, boundedNumber, childOf, childrenOf, findAll, textIn, type XmlElement } from "../xml.ts";
import { levelsOf, type Numbering, nextLabel } from "./numbering.ts";

/** Deleted text, the templates of indexes, embedded bytes, and what only repeats other text. */
const UNREAD = /^(?:tracked-changes|.*-source|.*-decls|binary-data|ruby-text|number|creator|date-string|notes)$/;
const SPACES = new Map(Object.entries({ s: " ", tab: " ", "line-break": "\n" }));

export interface TextWriter {
  /** Takes note of a style or a form control, which stand before the text that uses them. */
  learn(element: XmlElement): void;
  write(element: XmlElement): TextBlock[];
}

/** Without `hasHeadings`, as in a slide or a cell, a heading is a paragraph. */
export function textWriter(hasHeadings: boolean): TextWriter {
  const listStyles = new Map<string | undefined, Numbering["levels"]>();
  const parents = new Map<string | undefined, string | undefined>();
  const controls = new Map<string | undefined, string>();
  /** The lists so far by their id, and the latest of each style, for those that continue them. */
  const lists = new Map<string, Numbering>();
  const outline: Numbering = { levels: [], counts: [] };
  const meter = textMeter();
  let notes = 0;

  function learn(element: XmlElement): void {
    const name = () => attributeOf(element, "name");
    if (element.name === "list-style") listStyles.set(name(), levelsOf(element));
    else if (element.name === "outline-style") outline.levels = levelsOf(element);
    else if (element.name === "style") parents.set(name(), attributeOf(element, "parent-style-name"));
    else if (element.name === "checkbox") {
      const box = checkbox(attributeOf(element, "current-state") === "checked");
      controls.set(attributeOf(element, "id"), box + (attributeOf(element, "label")?.slice(0, 200) ?? ""));
    }
  }

  function inlineText(node: XmlElement | string, hanging: TextBlock[][]): string {
    if (typeof node === "string") return node.replace(/\s+/g, " ");
    if (node.name === "note") {
      const mark = `[^${++notes}]`;
      hanging.push(note(mark, writeAll(childOf(node, "note-body"))));
      return mark;
    }
    if (node.name === "title" || node.name === "desc") return ` ${textIn(node)} `;
    if (["annotation", "p", "h", "list", "table"].includes(node.name)) {
      hanging.push(write(node));
      return "";
    }
    if (node.name === "control") return controls.get(attributeOf(node, "control")) ?? "";
    if (UNREAD.test(node.name)) return "";
    return SPACES.get(node.name) ?? node.children.map((child) => inlineText(child, hanging)).join("");
  }

  function headingOf(p: XmlElement): number | undefined {
    if (!hasHeadings) return undefined;
    if (p.name === "h") return boundedNumber(attributeOf(p, "outline-level"), 1, DEEPEST_LEVEL + 1);
    const style = attributeOf(p, "style-name");
    // An automatic style, such as P1, is a named one with some formatting by hand.
    const named = /^P\d+$/.test(style ?? "") ? parents.get(style) : style;
    return named === "Title" ? 1 : Number(/^Heading_20_([1-9])$/.exec(named ?? "")?.[1]) || undefined;
  }

  function writeParagraph(p: XmlElement, inList?: Role): TextBlock[] {
    const heading = headingOf(p);
    const isOutlined = heading && !inList && p.name === "h" && attributeOf(p, "is-list-header") !== "true";
    const role = isOutlined ? { label: nextLabel(outline, heading - 1, attributeOf(p, "start-value")) } : inList;
    const hanging: TextBlock[][] = [];
    const text = p.children.map((child) => inlineText(child, hanging)).join("");
    meter(text.length);
    return [...paragraph(text, { ...role, heading }), ...hanging.flat()];
  }

  function numberingOf(list: XmlElement): Numbering {
    const style = attributeOf(list, "style-name");
    const continues = attributeOf(list, "continue-numbering") === "true" ? `style ${style}` : "";
    const counts = lists.get(attributeOf(list, "continue-list") ?? continues)?.counts ?? [];
    const numbering = { levels: listStyles.get(style) ?? [], counts };
    for (const key of [attributeOf(list, "id"), `style ${style}`]) if (key) lists.set(key, numbering);
    return numbering;
  }

  function writeList(list: XmlElement, numbering: Numbering, depth: number): TextBlock[] {
    return childrenOf(list).flatMap((item) =>
      childrenOf(item)
        .filter(({ name }) => name !== "number" && name !== "soft-page-break")
        .flatMap((child, index) => {
          if (child.name === "list") return writeList(child, numbering, Math.min(depth + 1, DEEPEST_LEVEL));
          if (child.name !== "p" && child.name !== "h") return write(child);
          const isUnmarked = attributeOf(numbering.levels[depth], "num-format") === "";
          if (index > 0 || item.name !== "list-item" || isUnmarked) return writeParagraph(child, {});
          return writeParagraph(child, { depth, label: nextLabel(numbering, depth, attributeOf(item, "start-value")) });
        }),
    );
  }

  function writeRow(row: XmlElement): TextBlock[][] {
    return childrenOf(row).flatMap((cell) => {
      const blocks = writeAll(cell);
      const length = boundedNumber(attributeOf(cell, "number-columns-repeated"), 1, WIDEST_CELL);
      if (length > 1) meter((length - 1) * (joinBlocks(blocks).length + 3));
      return Array.from({ length }, () => blocks);
    });
  }

  function write(element: XmlElement): TextBlock[] {
    switch (element.name) {
      case "p":
      case "h":
        return writeParagraph(element);
      case "list":
        return writeList(element, numberingOf(element), 0);
      case "table":
        return table(findAll(element, "table-row").map(writeRow));
      case "annotation":
        return comment(joinBlocks(writeAll(element)), textIn(childOf(element, "creator")));
      case "title":
      case "desc":
        return paragraph(textIn(element));
      default:
        return UNREAD.test(element.name) ? [] : writeAll(element);
    }
  }

  function writeAll(container: XmlElement | undefined): TextBlock[] {
    return childrenOf(container).flatMap(write);
  }

  return { learn, write };
}
