/** AsciiDoc, cut by its headings. Delimited blocks and tables stay whole where they fit. */
import { findLine, isBlank, type Line, linesOf } from "../chunk/lines.ts";
import { type Block, cutSections } from "../chunk/sections.ts";
import type { Document } from "./types.ts";

const HEADING = /^(={1,6}|#{1,6})[ \t]+(\S.*)/;
const DELIMITER = /^(?:-{4,}|\.{4,}|={4,}|\*{4,}|_{4,}|\+{4,}|\/{4,}|[|,:]={3,}|```)(?=\s*$)|^```/;
/** Anchors, attributes and captions, which belong to the block below them. */
const PREFIX = /^(?:\[.*\]\s*$|\.[^\s.])/;

function interrupts(line: Line): boolean {
  return isBlank(line) || DELIMITER.test(line.text);
}

/** The block whose own text begins at `lines[index]`, and the index of the line after it. */
function readBlock(lines: Line[], index: number, start: number): [Block, number] {
  const text = lines[index]?.text ?? "";
  const [, marks, title] = HEADING.exec(text) ?? [];
  if (marks && title) {
    const plain = title
      .slice(0, 500)
      .replace(/\[\[[^[\]]*\]\]| =+\s*$|`/g, "")
      .trim();
    return [{ kind: "heading", start, level: marks.length, title: plain }, index + 1];
  }
  const delimiter = DELIMITER.exec(text)?.[0];
  if (!delimiter) return [{ kind: "prose", start }, findLine(lines, index + 1, interrupts)];
  const context = /^[|,:]/.test(delimiter) ? lines[index + 1]?.text : undefined;
  return [
    { kind: "whole", start, context },
    findLine(lines, index + 1, (line) => line.text.trimEnd() === delimiter) + 1,
  ];
}

export function readAsciidoc(text: string): Document {
  const lines = linesOf(text);
  const blocks: Block[] = [];
  const nextText = (from: number) => findLine(lines, from, (line) => !isBlank(line));
  for (let index = nextText(0), line = lines[index]; line; line = lines[index]) {
    const own = findLine(lines, index, (other) => !PREFIX.test(other.text));
    const [block, next] = readBlock(lines, own, line.start);
    blocks.push(block);
    index = nextText(next);
  }
  return { type: "text", language: "asciidoc", text, spans: cutSections(text, blocks), metadata: {} };
}
