/** reStructuredText, cut by its headings. Directives, literal blocks and tables stay whole where they fit. */
import { findLine, isBlank, type Line, linesOf } from "../chunk/lines.ts";
import { type Block, cutSections } from "../chunk/sections.ts";
import type { Document } from "./types.ts";

const LABEL = /^\.\. _.*:\s*$/;
const TABLE_RULE = /^(?:\+[-=]{2}|=+ +=)/;

/** The character that a line of repeated punctuation is made of. */
function adornment(line: Line | undefined): string | undefined {
  const text = line?.text.trimEnd() ?? "";
  const mark = text.charAt(0);
  return text.length > 1 && /[!-/:-@[-`{-~]/.test(mark) && text === mark.repeat(text.length) ? mark : undefined;
}

function plainTitle(markup: string): string {
  return markup
    .trim()
    .slice(0, 500)
    .replace(/(?::[\w:-]+:)?`+~?([^`<]+)(?:<[^`<>]*>)?`+_{0,2}/g, "$1")
    .trim();
}

/** A title, underlined and perhaps overlined too. Its style, not its character, gives its level. */
function titleAt(lines: Line[], index: number): { style: string; title: string; next: number } | undefined {
  const over = adornment(lines[index]);
  const at = over ? index + 1 : index;
  const text = lines[at]?.text ?? "";
  const under = adornment(lines[at + 1]);
  if (!under || !text.trim() || (over ? over !== under : /^\s/.test(text))) return undefined;
  if ((lines[at + 1]?.text.length ?? 0) < Math.min(4, text.trim().length)) return undefined;
  return { style: (over ?? "") + under, title: plainTitle(text), next: at + 2 };
}

export function readRst(text: string): Document {
  const lines = linesOf(text);
  const blocks: Block[] = [];
  const styles: string[] = [];
  for (let index = 0, line = lines[0]; line; line = lines[index]) {
    const { start } = line;
    const heading = titleAt(lines, index);
    const isMarkup = line.text.startsWith(".. ") || isBlank(line);
    let next = heading?.next ?? (isMarkup ? index + 1 : findLine(lines, index + 1, isBlank));
    if (heading) {
      if (!styles.includes(heading.style)) styles.push(heading.style);
      blocks.push({ kind: "heading", start, level: styles.indexOf(heading.style) + 1, title: heading.title });
    } else if (LABEL.test(line.text)) {
      const following = findLine(lines, next, (other) => !isBlank(other));
      blocks.push({ kind: titleAt(lines, following) ? "preamble" : "prose", start });
    } else if (TABLE_RULE.test(line.text)) {
      blocks.push({ kind: "whole", start, context: lines[index + 1]?.text.replace(/\s+/g, " ") });
    } else if (line.text.startsWith(".. ") || lines[next - 1]?.text.trimEnd().endsWith("::")) {
      next = findLine(lines, next, (other) => /^\S/.test(other.text));
      blocks.push({ kind: "whole", start });
    } else if (!isBlank(line)) {
      blocks.push({ kind: "prose", start });
    }
    index = next;
  }
  return { type: "text", language: "rst", text, spans: cutSections(text, blocks), metadata: {} };
}
