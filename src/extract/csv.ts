/** CSV and TSV: whole rows, with the header as the context of every span after the first. */
import { absorbBlanks, asContext, WHOLE_TOKENS } from "../chunk/sections.ts";
import { CHUNK_TOKENS, estimateTokens } from "../chunk/size.ts";
import { splitSpan } from "../chunk/split.ts";
import type { Span } from "../chunk/types.ts";
import type { Document } from "./types.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const ROWS_SAMPLED = 30;

function isFieldEdge(character: string | undefined): boolean {
  return character === undefined || character === "\n" || DELIMITERS.includes(character);
}

/** Where the quoted field that opens at `open` closes. A quote that closes no field was only a character. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at !== -1 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at !== -1 && isFieldEdge(text[at + 1]) ? at : open;
}

function rowsOf(text: string): Span[] {
  const rows: Span[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"' && isFieldEdge(text[text[at - 1] === " " ? at - 2 : at - 1])) at = closingQuote(text, at);
    if (text[at] === "\n" || at === text.length - 1) {
      rows.push({ start, end: at + 1 });
      start = at + 1;
    }
  }
  return rows;
}

/** The first row about as full as the rest: a title, a comment or Excel's `sep=;` may stand above it. */
function findHeader(text: string, rows: Span[]): Span | undefined {
  const sample = rows.slice(0, ROWS_SAMPLED).map(({ start, end }) => text.slice(start, end).replace(/"[^"]*"/g, "x"));
  const counted = DELIMITERS.map((delimiter) => {
    const counts = sample.map((row) =>
      row.startsWith("# ") ? 0 : row.split(delimiter).filter((field) => field.trim()).length,
    );
    const filled = counts.filter(Boolean).sort((a, b) => a - b);
    return { counts, usual: filled[Math.floor(filled.length / 2)] ?? 0 };
  });
  const { counts, usual } = counted.reduce((best, other) => (other.usual > best.usual ? other : best));
  return rows[counts.findIndex((count) => count > usual / 2)];
}

export function readCsv(text: string, path: string): Document {
  const rows = rowsOf(text);
  const header = findHeader(text, rows) ?? { start: 0, end: 0 };
  const context = asContext(text.slice(header.start, header.end).trim());
  const groups: (Span & { tokens: number })[] = [];
  for (const row of rows) {
    const tokens = estimateTokens(text, row.start, row.end);
    const last = groups.at(-1);
    const limit = last?.end === header.end ? WHOLE_TOKENS : CHUNK_TOKENS;
    if (last && last.tokens + tokens <= limit) Object.assign(last, { end: row.end, tokens: last.tokens + tokens });
    else groups.push({ ...row, tokens });
  }
  const spans = groups
    .flatMap(({ tokens, ...span }) => (tokens > WHOLE_TOKENS ? splitSpan(text, span) : [span]))
    .map((span) => (span.start >= header.end ? { ...span, context } : span));
  return {
    type: "text",
    language: /\.csv$/i.test(path) ? "csv" : "tsv",
    text,
    spans: absorbBlanks(text, spans),
    metadata: {},
  };
}
