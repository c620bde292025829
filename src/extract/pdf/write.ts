/** A page's rows as Markdown: headings, tables, code and paragraphs. */
import { escapeBlockMarks, fenced, markdownTable } from "../write-markdown.ts";
import type { Heading } from "./headings.ts";
import { extent, LEADER, LIST_MARKER, type Row } from "./rows.ts";
import { tableAt } from "./tables.ts";
import { endsInBrokenWord, runOn } from "./words.ts";

/** What is known of the document as a whole. */
export interface Layout {
  headings: Map<Row, Heading>;
  vocabulary: Set<string>;
  /** The usual distance between two lines of a paragraph, in font sizes. */
  leading: number;
  /** Fixed-width type marks code only if the body is not set in it. */
  fixedIsCode: boolean;
}

interface Line extends Row {
  /** The right edge of its column. */
  margin: number;
}

function isCode(row: Row, layout: Layout): boolean {
  return row.fixed && layout.fixedIsCode;
}

function startsParagraph(above: Line, line: Line, layout: Layout): boolean {
  if (isCode(above, layout) !== isCode(line, layout)) return true;
  const step = (line.y - above.y) / line.size;
  if (isCode(line, layout)) return step < 0;
  if (Math.abs(line.size - above.size) > line.size * 0.1) return true;
  if (endsInBrokenWord(above.text) && /^\p{Ll}/u.test(line.text)) return false;
  const endsSentence = /[.!?:。！？]["'”’)]?$/.test(above.text.slice(-2));
  if (step < 0) return endsSentence || !/^[\p{Ll}\p{Lo}]/u.test(line.text);
  return (
    step > layout.leading * 1.25 ||
    (endsSentence && line.left - above.left > line.size * 0.8 && !LIST_MARKER.test(above.text))
  );
}

/** Whether the line ended only because the next word did not fit. */
function wraps(line: Line, next: Line): boolean {
  if (LIST_MARKER.test(next.text) || LEADER.test(line.text) || LEADER.test(next.text)) return false;
  if (endsInBrokenWord(line.text) || /^\p{Ll}/u.test(next.text)) return true;
  if (line.cells.length > 1 && next.cells.length > 1) return false;
  const word = /^\S{0,20}/.exec(next.text)?.[0].length ?? 0;
  const room = ((word + 2) * (next.right - next.left)) / next.text.length;
  return line.right + room > line.margin && line.right - line.left > line.size * 12;
}

function writeParagraph(lines: Line[], layout: Layout): string {
  if (lines.every((line) => isCode(line, layout))) {
    const { left } = extent(lines);
    const indent = (line: Line) => " ".repeat(Math.min(40, Math.round((line.left - left) / (line.size * 0.6))));
    return fenced(lines.map((line) => indent(line) + line.text).join("\n"));
  }
  const parts = lines.map((line, index) => {
    const next = lines[index + 1];
    if (!next) return line.text;
    return wraps(line, next) ? runOn(line.text, next.text, layout.vocabulary) : `${line.text}\n`;
  });
  return escapeBlockMarks(parts.join("").replace(/^[•◦▪▫■●○‣⁃] ?/gm, "- "));
}

function writeCell(lines: string[], { vocabulary }: Layout): string {
  return lines
    .map((line, index) => (index + 1 < lines.length ? runOn(line, lines[index + 1] ?? "", vocabulary) : line))
    .join("");
}

/** The page's blocks. A paragraph may run on from one flow into the next. */
export function writePage(flows: Row[][], layout: Layout): string[] {
  const blocks: string[] = [];
  let paragraph: Line[] = [];
  const add = (block?: string) => {
    if (paragraph.length > 0) blocks.push(writeParagraph(paragraph, layout));
    paragraph = [];
    if (block) blocks.push(block);
  };
  for (const rows of flows) {
    const margin = extent(rows).right;
    const starts = rows.flatMap((row, index) => (index === 0 || layout.headings.has(row) ? [index] : []));
    for (const section of starts.map((start, index) => rows.slice(start, starts[index + 1]))) {
      const heading = section[0] && layout.headings.get(section[0]);
      if (heading) add(`${"#".repeat(heading.level)} ${heading.title}`);
      for (let index = heading?.rows ?? 0, row = section[index]; row; row = section[index]) {
        const table = tableAt(section, index);
        const line = { ...row, margin };
        const above = paragraph.at(-1);
        if (table) add(markdownTable(table.cells.map((cells) => cells.map((lines) => writeCell(lines, layout)))));
        else if (above && startsParagraph(above, line, layout)) add();
        if (!table) paragraph.push(line);
        index = table?.next ?? index + 1;
      }
    }
  }
  add();
  return blocks;
}
