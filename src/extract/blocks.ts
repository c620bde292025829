/** The paragraphs, headings, list items and tables that office documents are made of, and their Markdown. */
import { cutMarkdown } from "../chunk/markdown.ts";
import { textMeter } from "./limits.ts";
import { withoutTerminalCodes } from "./noise.ts";
import { type Document, type FileType, type Metadata, UnreadableFile } from "./types.ts";
import { escapeBlockMarks, markdownTable } from "./write-markdown.ts";

export interface TextBlock {
  markdown: string;
  /** A list item's depth, from 0, and its bullet or number. */
  item?: { depth: number; marker: string };
  /** It cannot stand in a table's cell: a table, or a high heading. */
  isStructure?: boolean;
}

/** What a paragraph is. */
export interface Role {
  /** Its level as a heading, from 1. */
  heading?: number;
  /** Its depth in a list, from 0. */
  depth?: number;
  /** The number shown before it, such as "1.2." or "(a)". */
  label?: string;
}

export const DEEPEST_LEVEL = 9;
/** The most columns that a merged cell is taken to cover. */
export const WIDEST_CELL = 50;

export function tidy(text: string): string {
  return withoutTerminalCodes(text)
    .replace(/[\u00ad\ufeff]|[^\P{Cc}\s]/gu, "")
    .replace(/[^\S\n]+/g, " ")
    .replace(/ ?\n ?/g, "\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}

export function oneLine(text: string): string {
  return tidy(text).replace(/\n+/g, " ");
}

/** Nothing, if it has no text. */
export function paragraph(content: string, { heading, depth, label = "" }: Role = {}): TextBlock[] {
  const text = tidy(content);
  if (!text) return [];
  if (heading) {
    const markdown = `${"#".repeat(Math.min(heading, 6))} ${oneLine(`${label} ${text}`)}`;
    return [{ markdown, isStructure: heading <= 2 }];
  }
  const item = depth === undefined ? undefined : { depth: Math.min(depth, DEEPEST_LEVEL), marker: label || "-" };
  return [{ markdown: escapeBlockMarks(text), item }];
}

export function joinBlocks(blocks: TextBlock[]): string {
  const meter = textMeter();
  let above: { depth: number; indent: string }[] = [];
  const written = blocks.map(({ markdown, item }, index) => {
    const gap = index === 0 ? "" : item && above.length > 0 ? "\n" : "\n\n";
    above = item ? above.filter(({ depth }) => depth < item.depth) : [];
    let text = markdown;
    if (item) {
      const outer = above.at(-1)?.indent ?? "";
      const indent = outer + " ".repeat(Math.min(4, item.marker.length + 1));
      above.push({ depth: item.depth, indent });
      text = `${outer}${item.marker} ${markdown.replaceAll("\n", `\n${indent}`)}`;
    }
    meter(text.length);
    return gap + text;
  });
  return written.join("");
}

/** Rows of cells of blocks. A table that only lays out the page gives its cells' blocks. */
export function table(rows: TextBlock[][][]): TextBlock[] {
  const blocks = rows.flat(2);
  if (rows.every((cells) => cells.length < 2) || blocks.some((block) => block.isStructure)) return blocks;
  const filled = rows.map((cells) => cells.map(joinBlocks)).filter((cells) => cells.some(Boolean));
  return filled.length > 0 ? [{ markdown: markdownTable(filled), isStructure: true }] : [];
}

export function checkbox(isTicked: boolean): string {
  return isTicked ? " [x] " : " [ ] ";
}

export function note(label: string, content: TextBlock[]): TextBlock[] {
  return content.length > 0 ? [{ markdown: `${label}: ${joinBlocks(content)}` }] : [];
}

/** `place` is such as "B4". */
export function comment(text: string, author = "", place = ""): TextBlock[] {
  const about = `${place && ` on ${place}`}${author.trim() && ` by ${author.slice(0, 100)}`}`;
  return text.trim() ? [{ markdown: oneLine(`> Comment${about}: ${text}`) }] : [];
}

export const NO_TEXT = "it has no text; if it holds scans or pictures of text, export it as PDF and run OCR on that";

export function documentOf(type: FileType, blocks: TextBlock[], metadata: Metadata = {}): Document {
  if (blocks.length === 0) throw new UnreadableFile(NO_TEXT);
  const text = `${joinBlocks(blocks).toWellFormed()}\n`;
  return { type, language: null, text, spans: cutMarkdown(text), metadata };
}
