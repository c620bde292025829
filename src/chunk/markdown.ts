/** Finds the blocks of Markdown in one pass over its lines. */
import { findLine, isBlank, type Line, linesOf } from "./lines.ts";
import { type Block, cutSections } from "./sections.ts";
import type { Span } from "./types.ts";

const ATX_HEADING = /^ {0,3}(#{1,6})(?:[ \t\u00a0\u3000]|$)/;
const HTML_HEADING = /^ {0,3}<h([1-6])\b[^<>]*>.*<\/h\1>/i;
const UNDERLINE = /^ {0,3}(?:=+|-+)[ \t]*$/;
const FENCE = /^[ \t]*(?:(?:[-*+]|\d{1,9}[.)]) +)?(`{3,}(?=[^`]*$)|~{3,})/;
const COMMENT = /^ {0,3}<!--/;
/** Lists, quotes, tags, table rows and indented code: dashes under these are a rule, not an underline. */
const NOT_A_TITLE = /^(?: {4}|\t| {0,3}(?:[>|<]|[-*+][ \t]|\d{1,9}[.)][ \t]|[-*_]{3,}\s*$))/;
/** Titles are cut to this before their markup is removed, which bounds the patterns' work. */
const TITLE_LENGTH = 500;

/** A heading as a reader sees it: no links, tags, emphasis or anchor. */
function plainTitle(markup: string): string {
  return markup
    .slice(0, TITLE_LENGTH)
    .replace(/\s+/g, " ")
    .replace(/(?:^| )#+ ?$| ?\{(?::? ?#|\/\*)[^{}]*\} ?$/, "")
    .replace(/!\[[^[\]]*\](?:\([^()]*\)|\[[^[\]]*\])/g, "")
    .replace(/\[([^[\]]*)\](?:\([^()]*\)|\[[^[\]]*\])/g, "$1")
    .replace(
      /`+([^`]+)`+|\\([!-/:-@[-`{-~])|<\/?(?:a|b|i|em|strong|code|span|img|br|sup|sub|small|kbd|h[1-6])\b[^<>]*>|(\*{1,3})(\S(?:[^*]*\S)?)\3/g,
      (_all, code?: string, escaped?: string, _stars?: string, stressed?: string) =>
        code ?? escaped ?? stressed?.replaceAll("`", "") ?? "",
    )
    .trim();
}

function isTableRule(line: Line | undefined): boolean {
  return !!line && /^[ \t|:-]+$/.test(line.text) && line.text.includes("|") && line.text.includes("-");
}

function interrupts(line: Line): boolean {
  return isBlank(line) || ATX_HEADING.test(line.text) || FENCE.test(line.text) || HTML_HEADING.test(line.text);
}

/** The block that starts at a line, and the index of the line after it. */
function readBlock(lines: Line[], index: number, { text, start }: Line): [Block, number] {
  const fence = FENCE.exec(text)?.[1];
  if (fence) {
    const closes = (line: Line) => line.text.trimStart().startsWith(fence) && /^[`~]+$/.test(line.text.trim());
    return [{ kind: "whole", start }, findLine(lines, index + 1, closes) + 1];
  }
  const hashes = ATX_HEADING.exec(text);
  const level = hashes?.[1]?.length ?? Number(HTML_HEADING.exec(text)?.[1]);
  if (level) return [{ kind: "heading", start, level, title: plainTitle(text.slice(hashes?.[0].length)) }, index + 1];
  if (COMMENT.test(text)) {
    return [{ kind: "prose", start }, findLine(lines, index, (line) => line.text.includes("-->")) + 1];
  }
  if (text.includes("|") && isTableRule(lines[index + 1])) {
    return [
      { kind: "whole", start, context: text.replace(/\s+/g, " ").trim() },
      findLine(lines, index + 2, interrupts),
    ];
  }
  let next = index + 1;
  let mayBeTitle = !NOT_A_TITLE.test(text);
  for (let line = lines[next]; line; line = lines[++next]) {
    if (mayBeTitle && UNDERLINE.test(line.text)) {
      const title = plainTitle(lines.slice(index, next).reduce((all, part) => `${all} ${part.text}`, ""));
      return [{ kind: "heading", start, level: line.text.includes("=") ? 1 : 2, title }, next + 1];
    }
    if (interrupts(line) || COMMENT.test(line.text) || (line.text.includes("|") && isTableRule(lines[next + 1]))) break;
    mayBeTitle &&= !NOT_A_TITLE.test(line.text);
  }
  return [{ kind: "prose", start }, next];
}

/** The blocks of a stretch of Markdown. A fence left open ends with the stretch. */
export function markdownBlocks(text: string, start: number, end: number): Block[] {
  const lines = linesOf(text, start, end);
  const blocks: Block[] = [];
  for (let index = 0, line = lines[0]; line; line = lines[index]) {
    if (isBlank(line)) {
      index++;
    } else {
      const [block, next] = readBlock(lines, index, line);
      blocks.push(blocks.length === 0 ? { ...block, start } : block);
      index = next;
    }
  }
  return blocks;
}

/** `bodyStart` is where front matter ends. Its `title` heads a document that has no top heading, as it does on a site. */
export function cutMarkdown(text: string, bodyStart = 0, title = ""): Span[] {
  const blocks = markdownBlocks(text, bodyStart, text.length);
  if (bodyStart === 0) return cutSections(text, blocks);
  const isTitled = blocks.some((block) => block.kind === "heading" && (block.level === 1 || block.title === title));
  const top: Block = isTitled ? { kind: "preamble", start: 0 } : { kind: "heading", start: 0, level: 1, title };
  return cutSections(text, [top, ...blocks]);
}
