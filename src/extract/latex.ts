/** LaTeX, cut by its sectioning commands. Listings, tables and figures stay whole where they fit. */
import { findLine, isBlank, type Line, linesOf } from "../chunk/lines.ts";
import { asContext, type Block, cutSections } from "../chunk/sections.ts";
import type { Document } from "./types.ts";

const LEVELS = ["part", "chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph", "frame"];
/** Up to the brace that opens the title. A slide's title counts as a heading. */
const SECTION =
  /^\s*(?:\\(?:begin\{document\}|newpage|clearpage|noindent|appendix|hypertarget\{[^{}]*\}\{)\s*)*\\(?:(part|chapter|(?:sub){0,2}section|(?:sub)?paragraph)\*?|frametitle|begin\{frame\})\s*(?:\[[^\]]*\]\s*)?\{/;
const WHOLE =
  /^\s*\\begin\{((?:[vV]erbatim|lstlisting|minted|comment|figure|table|tabular[xy]?|longtable|equation|align|algorithm|tikzpicture)\*?)\}/;
const TITLE_LENGTH = 500;

const ACCENTS = new Map(
  [..."`'^~=u.\"rHvck"].map((name, at) => [
    name,
    "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328"[at],
  ]),
);
const LETTERS = new Map(
  Object.entries({ ss: "ß", ae: "æ", AE: "Æ", oe: "œ", OE: "Œ", aa: "å", AA: "Å", o: "ø", O: "Ø", l: "ł", L: "Ł" }),
);
const ACCENTED = /\\([`'^~=."]|[urHvck](?=[ {])) ?(?:\{\\?([A-Za-z])\}|\\?([A-Za-z]))/g;
const LETTER = /\\(ss|ae|AE|oe|OE|aa|AA|[oOlL])(?![A-Za-z])(?:\{\}| )?/g;

/** `M\"uller` as "Müller". */
function withLetters(source: string): string {
  return source
    .replace(ACCENTED, (_all, accent: string, braced?: string, bare?: string) =>
      `${braced ?? bare}${ACCENTS.get(accent)}`.normalize(),
    )
    .replace(LETTER, (_all, name: string) => LETTERS.get(name) ?? name)
    .replace(/\{([^\0-\x7f])\}/g, "$1");
}

/** The text stays as written, so the words that no query would match are spelled out beside it. */
function accentedWords(source: string): string | undefined {
  const spelled = withLetters(source);
  if (spelled === source) return undefined;
  const written = new Set(source.match(/\p{L}+/gu));
  return [...new Set(spelled.match(/\p{L}+/gu))].filter((word) => !written.has(word)).join(" ");
}

/** What stands before the brace that closes the one already open. */
function argumentOf(source: string): string {
  let depth = 1;
  for (const { 0: mark, index } of source.matchAll(/\\.|[{}]/g)) {
    depth += mark === "{" ? 1 : mark === "}" ? -1 : 0;
    if (depth === 0) return source.slice(0, index);
  }
  return source.split("\n", 1).join("");
}

function plainTitle(source: string): string {
  return withLetters(argumentOf(source.replace(/(?<!\\)%.*/g, "")))
    .replace(/\\(?:label|index|footnote|cite)\{[^{}]*\}/g, "")
    .replace(/\\texorpdfstring\{(?:[^{}]|\{[^{}]*\})*\}/g, "")
    .replace(/\\\\|~|\\[ ,]/g, " ")
    .replace(/\\((?:La)?TeX)\b|\\[A-Za-z]+\*?|\\(.)|[{}$]/g, (_all, name?: string, mark?: string) => name ?? mark ?? "")
    .replace(/\s+/g, " ")
    .trim();
}

function interrupts(line: Line): boolean {
  return isBlank(line) || SECTION.test(line.text) || WHOLE.test(line.text);
}

export function readLatex(text: string): Document {
  const lines = linesOf(text);
  const blocks: Block[] = [];
  for (let index = 0, line = lines[0]; line; line = lines[index]) {
    const { start } = line;
    const [opening, command = "frame"] = SECTION.exec(line.text) ?? [];
    const environment = WHOLE.exec(line.text)?.[1];
    if (opening) {
      const title = plainTitle(text.slice(start + opening.length, start + opening.length + TITLE_LENGTH));
      blocks.push({ kind: "heading", start, level: LEVELS.indexOf(command) + 1, title });
      // Text may follow on the same line, and must not be taken for part of the next heading.
      const rest = start + opening.length + argumentOf(line.text.slice(opening.length)).length + 1;
      if (/^[^\\%}]*\p{L}/u.test(text.slice(rest, start + line.text.length)))
        blocks.push({ kind: "prose", start: rest });
      index++;
    } else if (environment) {
      blocks.push({ kind: "whole", start });
      index = findLine(lines, index, (other) => other.text.includes(`\\end{${environment}}`)) + 1;
    } else if (isBlank(line) || /^\s*\\label\{[^{}]*\}\s*$/.test(line.text)) index++;
    else {
      blocks.push({ kind: "prose", start });
      index = findLine(lines, index + 1, interrupts);
    }
  }
  const spans = cutSections(text, blocks).map((span) => {
    const words = accentedWords(text.slice(span.start, span.end));
    return words ? { ...span, context: asContext(words) } : span;
  });
  return { type: "text", language: "latex", text, spans, metadata: {} };
}
