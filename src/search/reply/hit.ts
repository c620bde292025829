/** A ranked chunk as a hit: its place, and the definition that it is part of. */
import { signatureOf } from "../../chunk/code/signature.ts";
import { countCodePoints, countLineBreaks } from "../../chunk/locate.ts";
import type { Metadata } from "../../extract/types.ts";
import { type ChunkRow, chunksOfLines, textOf } from "../../store/chunks.ts";
import type { FileRow } from "../../store/files.ts";
import type { StoredDefinition } from "../../store/outlines.ts";
import type { Store } from "../../store/store.ts";
import type { Ranked } from "../rank/ranked.ts";

/** A chunk's text and place. Those of one file tile it, in the order of their ids. */
export interface Piece {
  id: number;
  line: number;
  offset: number;
  text: string;
}

/** The definition that a hit lies in. */
export interface Enclosing {
  start_line: number;
  end_line: number;
  signature: string;
  /** Missing if it is too long to be worth showing whole. */
  pieces?: Piece[];
}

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
  /** The line that a frame or a message in the query leads to. */
  line?: number;
  /** Other places, as `file:line`, that hold the very same text. */
  copies?: string[];
  /** In exact and regex search, each matching line, with the column of its first match, both from 1. */
  matches?: { line: number; column: number }[];
  metadata?: Metadata;
  explain?: Record<string, number>;
  content: string;
  /** The chunks that `content` is taken from. */
  pieces: Piece[];
  enclosing?: Enclosing;
}

type Placed = Pick<Hit, "start_line" | "end_line" | "char_range" | "content">;

/** In characters. A class is a list of members, which is better read as an outline than whole. */
const LONGEST_WHOLE = { function: 200_000, other: 2400 };
const FUNCTION_KINDS = ["function", "method", "constructor"];
/** A signature ends within this many lines of its name. */
const SIGNATURE_LINES = 20;

/** Where a stretch of text lies, given where it begins. Blank lines before it and space after it are left off. */
export function placed(text: string, line: number, offset: number): Placed {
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

/** For chunks that follow one another. */
export function placedPieces(pieces: Piece[]): Placed & { pieces: Piece[] } {
  const { line = 1, offset = 0 } = pieces[0] ?? {};
  return { ...placed(pieces.map(({ text }) => text).join(""), line, offset), pieces };
}

function pieceOf(chunk: ChunkRow): Piece {
  return { id: chunk.id, line: chunk.line, offset: chunk.offset, text: textOf(chunk) };
}

export function fileFields({
  path,
  source,
  type,
  metadata,
}: FileRow): Pick<Hit, "file" | "source" | "type" | "metadata"> {
  return { file: path, source: source ?? undefined, type, metadata: metadata ? JSON.parse(metadata) : undefined };
}

export function toHit({ file, chunk, symbol, line, explain }: Ranked, score: number): Hit {
  return {
    score,
    ...fileFields(file),
    header_path: chunk.header_path,
    symbol: symbol ?? chunk.symbol,
    page: chunk.page,
    line,
    explain: explain(),
    ...placedPieces([pieceOf(chunk)]),
  };
}

/** `pieces` begin at or before the definition's first line. */
function signatureIn(pieces: Piece[], definition: StoredDefinition): string {
  const lines = pieces
    .map(({ text }) => text)
    .join("")
    .split("\n");
  const text = lines.slice(definition.firstLine - (pieces[0]?.line ?? 1)).join("\n");
  const moved = (offset: number) => offset - definition.lead + definition.column;
  const { lead, start, nameStart, bodyStart, end } = definition;
  const extent = { lead: moved(lead), start: moved(start), nameStart: moved(nameStart), end: moved(end) };
  return signatureOf(text, { ...extent, bodyStart: bodyStart === undefined ? undefined : moved(bodyStart) });
}

/** Undefined if the hit lies in no definition. */
export function enclosingOf(store: Store, file: number, outline: StoredDefinition[], hit: Hit): Enclosing | undefined {
  const definition = outline.findLast(
    ({ symbol, firstLine, lastLine }) =>
      symbol === hit.symbol && firstLine <= hit.end_line && lastLine >= hit.start_line,
  );
  if (!definition) return undefined;
  const { kind, lead, end, firstLine, line, lastLine } = definition;
  const isShown = end - lead <= LONGEST_WHOLE[FUNCTION_KINDS.includes(kind) ? "function" : "other"];
  const isWhole = hit.start_line <= firstLine && hit.end_line >= lastLine;
  const pieces = isWhole
    ? hit.pieces
    : chunksOfLines(store, file, firstLine, isShown ? lastLine : line + SIGNATURE_LINES).map(pieceOf);
  const signature = signatureIn(pieces, definition);
  return { start_line: firstLine, end_line: lastLine, signature, pieces: isShown ? pieces : undefined };
}

/** Whether the hit is less than the definition that it lies in. */
export function isPartial({ enclosing, start_line, end_line }: Hit): boolean {
  return enclosing !== undefined && (start_line > enclosing.start_line || end_line < enclosing.end_line);
}
