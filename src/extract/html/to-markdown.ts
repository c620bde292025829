/** An element's content as Markdown, for reading and searching: structure is kept, link targets and emphasis are not. */
import { checkbox } from "../blocks.ts";
import { escapeBlockMarks, fenced, markdownTable } from "../write-markdown.ts";
import { type DomElement, type DomNode, isElement, TEXT_NODE } from "./dom.ts";

const BLOCKS = new Set(
  `address article aside blockquote caption center dd details div dl dt fieldset figcaption figure footer form h1 h2 h3
   h4 h5 h6 header hgroup hr legend li main menu nav ol p pre section summary table tbody td tfoot th thead tr ul`.split(
    /\s+/,
  ),
);
/** Inline, but never part of the same word as what follows. `text` is a label in a drawing. */
const SET_APART = new Set(["button", "label", "text"]);
const BADGE = /(?:label|badge|\btag|\bchip)(?: |$)/;
/** Below this depth an element is taken as plain text, which bounds the recursion. */
const MOST_DEPTH = 200;
const MOST_SPAN = 50;

function oneLine(blocks: string[]): string {
  return blocks.join(" ").replace(/\s+/g, " ").trim();
}

function writeCode(pre: DomElement): string[] {
  for (const lineBreak of pre.querySelectorAll("br")) lineBreak.replaceWith("\n");
  const classes = [pre, pre.querySelector("code")].map((element) => element?.getAttribute("class")).join(" ");
  const code = pre.textContent.replace(/\r\n?/g, "\n").replace(/^\n+/, "").trimEnd();
  return code ? [fenced(code, /\blang(?:uage)?-([\w+#-]+)/.exec(classes)?.[1])] : [];
}

function writeList(list: DomElement, depth: number): string[] {
  let number = Number(list.getAttribute("start")) || 1;
  const items = list.childNodes.flatMap((node) => {
    const isItem = isElement(node) && node.localName === "li";
    const blocks = writeNodes(isItem ? node.childNodes : [node], depth);
    if (blocks.length === 0) return [];
    const marker = !isItem ? "  " : list.localName === "ol" ? `${number++}. ` : "- ";
    const text = blocks.join("\n");
    // Some pages lay out their sections as a list.
    return /^#{1,6} /m.test(text)
      ? `\n${blocks.join("\n\n")}\n`
      : marker + text.replaceAll("\n", `\n${" ".repeat(marker.length)}`);
  });
  return items.length > 0 ? [items.join("\n").replace(/^\n/, "").trimEnd()] : [];
}

function writeTable(table: DomElement, depth: number): string[] {
  const rows = table.children.flatMap((part) =>
    part.localName === "tr" ? [part] : part.children.filter((row) => row.localName === "tr"),
  );
  const isLayout =
    rows.length === 0 || rows.every((row) => row.children.length < 2) || table.querySelector("table, h1, h2, pre");
  if (isLayout) return writeNodes(table.childNodes, depth);
  // For each column, the last row that a cell from above reaches down to.
  const coveredTo: number[] = [];
  const grid = rows.map((row, index) => {
    const cells: string[] = [];
    for (const cell of row.children) {
      while ((coveredTo[cells.length] ?? -1) >= index) cells.push("");
      const span = (name: string) => Math.min(MOST_SPAN, Math.max(1, Number(cell.getAttribute(name)) || 1));
      for (let column = 0; column < span("colspan"); column++) {
        coveredTo[cells.length] = index + span("rowspan") - 1;
        cells.push(column === 0 ? oneLine(writeNodes(cell.childNodes, depth)) : "");
      }
    }
    return cells;
  });
  const captions = table.children.filter((part) => !/^(?:tr|thead|tbody|tfoot)$/.test(part.localName));
  const filled = grid.filter((cells) => cells.some(Boolean));
  return [...writeNodes(captions, depth), ...(filled.length > 0 ? [markdownTable(filled)] : [])];
}

function writeBlock(element: DomElement, depth: number): string[] {
  const name = element.localName;
  if (name === "pre") return writeCode(element);
  if (name === "ul" || name === "ol") return writeList(element, depth);
  if (name === "table") return writeTable(element, depth);
  const blocks = writeNodes(element.childNodes, depth);
  if (blocks.length === 0) return [];
  if (name === "blockquote") return [`> ${blocks.join("\n\n").replaceAll("\n", "\n> ")}`];
  return /^h[1-6]$/.test(name) ? [`${"#".repeat(Number(name[1]))} ${oneLine(blocks).replace(/^\\/, "")}`] : blocks;
}

function writeNodes(nodes: DomNode[], depth: number): string[] {
  const blocks: string[] = [];
  let inline = "";
  const endParagraph = () => {
    const text = inline
      .replace(/ +/g, " ")
      .replace(/ ?\n ?/g, "\n")
      .replace(/\n{3,}/g, "\n\n")
      .trim();
    if (text) blocks.push(escapeBlockMarks(text));
    inline = "";
  };
  const visit = (node: DomNode, level: number) => {
    if (!isElement(node) || level > MOST_DEPTH) {
      if (isElement(node) || node.nodeType === TEXT_NODE)
        inline += node.textContent.replace(/\s+/g, " ").replaceAll("\u00ad", "");
    } else if (BLOCKS.has(node.localName)) {
      endParagraph();
      for (const block of writeBlock(node, level + 1)) blocks.push(block);
    } else if (node.localName === "br") {
      inline += "\n";
    } else if (node.localName === "img") {
      inline += ` ${oneLine([node.getAttribute("alt") ?? ""])} `;
    } else if (node.localName === "input") {
      if (node.getAttribute("type") === "checkbox" && node.closest("li, p, td"))
        inline += checkbox(node.getAttribute("checked") !== null);
    } else if (node.localName === "code" && !node.querySelector("pre, br, div")) {
      const code = oneLine([node.textContent]);
      inline += !code || code.includes("`") ? code : `\`${code}\``;
    } else {
      if (node.localName === "sup" && /^\d/.test(node.textContent)) inline += "^";
      for (const child of node.childNodes) visit(child, level + 1);
      if (SET_APART.has(node.localName) || BADGE.test(node.getAttribute("class") ?? "")) inline += " ";
    }
  };
  for (const node of nodes) visit(node, depth);
  endParagraph();
  return blocks;
}

export function toMarkdown(element: DomElement): string {
  const blocks = writeNodes(element.childNodes, 0);
  return blocks.length > 0 ? `${blocks.join("\n\n")}\n` : "";
}
