import { countCodePoints, countLineBreaks } from "../../chunk/locate.ts";
import type { Metadata } from "../../extract/types.ts";
import { textOf } from "../../store/chunks.ts";
import type { Query } from "../query/query.ts";
import type { Ranked } from "../rank/rank.ts";
import { askedDefinition } from "../signals/keyword.ts";

export interface Hit {
  score: number;
  project?: string;
  file: string;
  source?: string;
  type: string | null;
  header_path: string | null;
  symbol: string | null;
  page: number | null;
  start_line: number;
  end_line: number;
  char_range: [number, number];
  metadata?: Metadata;
  explain?: Record<string, number>;
  content: string;
}

/** Where a stretch of text lies, given where it begins. Blank lines before it and space after it are left off. */
export function placed(
  text: string,
  line: number,
  offset: number,
): Pick<Hit, "start_line" | "end_line" | "char_range" | "content"> {
  const start = text.lastIndexOf("\n", text.length - text.trimStart().length) + 1;
  const content = text.slice(start).trimEnd();
  const start_line = line + countLineBreaks(text.slice(0, start));
  return {
    start_line,
    end_line: start_line + countLineBreaks(content),
    char_range: [offset + start, offset + start + countCodePoints(content)],
    content,
  };
}

export function toHit({ candidate, explain }: Ranked, query: Query): Omit<Hit, "score"> {
  const { chunk, file } = candidate;
  const { content, ...place } = placed(textOf(chunk), chunk.line, chunk.offset);
  return {
    file: file.path,
    source: file.source ?? undefined,
    type: file.type,
    header_path: chunk.header_path,
    // A chunk of several small definitions goes by the one that was asked for.
    symbol: askedDefinition(candidate, query) ?? chunk.symbol,
    page: chunk.page,
    ...place,
    metadata: file.metadata ? JSON.parse(file.metadata) : undefined,
    explain: explain(),
    content,
  };
}
