import { wantedTerms } from "../../search/query/best-line.ts";
import { analyse } from "../../search/query/query.ts";
import { termsOf } from "../../text/terms.ts";
import { isTerminal, STDOUT } from "./output.ts";
import { harmless, style } from "./style.ts";

/** In a terminal a hit shows its best lines. A pipe gets all of them, since its reader cannot click through. */
const EXCERPT_LINES = 6;
const WORDS = /[\u2e80-\ud7ff]|[\w\u00c0-\u1fff]+/g;

interface Line {
  number: number;
  text: string;
  /** The query's terms that it holds. */
  terms: string[];
}

/** The run of lines that holds the most distinct terms, and of those the earliest. */
function bestRun(lines: Line[]): Line[] {
  const runs = lines
    .map((_, at) => lines.slice(at, at + EXCERPT_LINES))
    .slice(0, Math.max(1, lines.length - EXCERPT_LINES + 1));
  const worth = (run: Line[]) => new Set(run.flatMap(({ terms }) => terms)).size;
  return runs.reduce((best, run) => (worth(run) > worth(best) ? run : best));
}

export function highlightedTerms(query: string): Set<string> {
  return wantedTerms(analyse(query.slice(0, 1000)));
}

/**
 * Gives a function that renders a passage as numbered lines, with the query's words highlighted. `only` names the lines
 * to show, and `around` one that an excerpt must have.
 */
export function excerptRenderer(
  query: string,
): (content: string, firstLine: number, only?: number[], around?: number) => string {
  const wanted = highlightedTerms(query);
  const termsIn = (text: string) => termsOf(text).filter((term) => wanted.has(term));
  const highlight = (text: string) =>
    text.replace(WORDS, (word) => (termsIn(word).length > 0 ? style.bold(style.yellow(word)) : word));
  const columns = isTerminal(STDOUT) ? process.stdout.columns || 100 : undefined;

  /** A long line is shown from a little before its first match. */
  function clipped(text: string, width: number): string {
    if (Bun.stringWidth(text) <= width) return text;
    const first = text.matchAll(WORDS).find(([word]) => termsIn(word).length > 0)?.index ?? 0;
    const start = first > width / 2 ? text.lastIndexOf(" ", first - width / 4) + 1 || first : 0;
    return Bun.sliceAnsi(`${start ? "…" : ""}${text.slice(start)}`, 0, width, "…");
  }

  return (content, firstLine, only, around) => {
    const all = harmless(content)
      .split("\n")
      .map((text, index) => ({ number: firstLine + index, text, terms: columns ? termsIn(text) : [] }));
    const isNear = (number: number) => around === undefined || Math.abs(number - around) <= EXCERPT_LINES / 2;
    const worthShowing = all.filter(({ number, text }, index) => (text.trim() || index === 0) && isNear(number));
    const lines = only
      ? all.filter(({ number }) => only.includes(number))
      : columns && worthShowing.length > 0
        ? bestRun(worthShowing)
        : all;
    const gutter = Math.max(5, String(lines.at(-1)?.number).length);
    const indent = Math.min(
      ...lines.filter(({ text }) => text.trim()).map(({ text }) => text.length - text.trimStart().length),
    );
    const shown = (text: string) =>
      columns ? clipped(text.slice(indent).replaceAll("\t", "  "), columns - gutter - 4) : text;
    return lines
      .map(({ number, text }) =>
        `${style.dim(`${String(number).padStart(gutter)} │`)} ${highlight(shown(text))}`.trimEnd(),
      )
      .join("\n");
  };
}
