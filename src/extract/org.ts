/** Org mode, cut by its headlines. Blocks and tables stay whole where they fit. */
import { findLine, isBlank, type Line, linesOf } from "../chunk/lines.ts";
import { type Block, cutSections } from "../chunk/sections.ts";
import type { Document, Metadata } from "./types.ts";

const HEADLINE = /^(\*+)[ \t]+(.*)/;
const BLOCK_START = /^\s*#\+begin_\w/i;
const TABLE_ROW = /^\s*\|/;
const TAGS = /(?:^|\s):([\p{L}\p{N}_@#%:]+):\s*$/u;
const USUAL_STATES = "TODO DONE NEXT WAITING HOLD STARTED CANCELLED CANCELED SOMEDAY";
const MOST_TAGS = 100;
const TITLE_LENGTH = 500;

/** The values of the lines that set a keyword, such as `#+TITLE:`. */
function keywordValues(text: string, name: string): string[] {
  return [...text.matchAll(new RegExp(`^#\\+${name}:(.*)`, "gim"))].map(([, value = ""]) => value.trim());
}

/** Without its state, priority, progress and tags, and with links as they show. */
function plainTitle(headline: string, states: Set<string>): string {
  const [first = ""] = headline.split(" ", 1);
  return headline
    .slice(states.has(first) ? first.length : 0)
    .replace(TAGS, "")
    .replace(/\[#\w\]|\[\d*(?:%|\/\d*)\]/g, "")
    .replace(/\[\[(?:[^[\]]*\]\[)?([^[\]]*)\]\]/g, "$1")
    .replace(/(?<!\S)([*/=~_])(\S(?:.*?\S)?)\1(?!\w)/g, "$2")
    .replace(/\s+/g, " ")
    .trim();
}

function interrupts(line: Line): boolean {
  return isBlank(line) || [HEADLINE, BLOCK_START, TABLE_ROW].some((pattern) => pattern.test(line.text));
}

export function readOrg(text: string): Document {
  const lines = linesOf(text);
  const declared = keywordValues(text, "(?:SEQ_|TYP_)?TODO").join(" ");
  const states = new Set(`${USUAL_STATES} ${declared}`.split(/\s+/).map((state) => state.split("(")[0] ?? ""));
  const tags = keywordValues(text, "FILETAGS");
  const blocks: Block[] = [];
  for (let index = 0, line = lines[0]; line; line = lines[index]) {
    const { start } = line;
    const [, stars, headline = ""] = HEADLINE.exec(line.text.slice(0, TITLE_LENGTH)) ?? [];
    index++;
    if (stars) {
      // A headline with nothing under it, such as a task, is a section all the same.
      const above = blocks.at(-1);
      if (above?.kind === "heading" && above.level >= stars.length) blocks.push({ kind: "prose", start });
      blocks.push({ kind: "heading", start, level: stars.length, title: plainTitle(headline, states) });
      tags.push(TAGS.exec(headline)?.[1] ?? "");
    } else if (BLOCK_START.test(line.text)) {
      blocks.push({ kind: "whole", start });
      // Stars in a block are a headline all the same, unless a comma escapes them, but few who paste code know that.
      index = findLine(lines, index, (other) => /^\s*#\+end_/i.test(other.text)) + 1;
    } else if (TABLE_ROW.test(line.text)) {
      blocks.push({ kind: "whole", start, context: line.text.replace(/\s+/g, " ").trim() });
      index = findLine(lines, index, (other) => !TABLE_ROW.test(other.text));
    } else if (!isBlank(line)) {
      blocks.push({ kind: "prose", start });
      index = findLine(lines, index, interrupts);
    }
  }
  const [title] = keywordValues(text, "TITLE");
  const tagList = [...new Set(tags.flatMap((list) => list.split(/[:\s]+/)))].filter(Boolean).slice(0, MOST_TAGS);
  const metadata: Metadata = { ...(title && { title }), ...(tagList.length > 0 && { "list:tags": tagList }) };
  return { type: "text", language: "org", text, spans: cutSections(text, blocks), metadata };
}
