/** What is indexed of a commit. */
import { CHUNK_TOKENS, estimateTokens, reach } from "../chunk/size.ts";
import { roleOf } from "../files/role.ts";
import type { Commit } from "./log.ts";
import type { FileDiff } from "./patch.ts";

export interface Piece {
  text: string;
  /** The file, for a piece of a diff. */
  file: string | null;
}

const MOST_DIFF_PIECES = 40;
const MOST_NAMED_FILES = 100;

/** Up to this many paths are embedded with the message. More would drown it. */
const FEW_FILES = 4;
const LONGEST_LINE_TOKENS = 100;

/** Lines that say who, not what. */
const TRAILER = /^(signed-off|co-authored|reviewed|acked|tested)-by: /i;

/** Runs of whole lines that each fit a chunk. A run ends early rather than just after the start of a hunk. */
function runsOf(lines: string[]): string[] {
  const runs: string[][] = [];
  let size = Number.POSITIVE_INFINITY;
  for (const line of lines) {
    const tokens = estimateTokens(line) + 1;
    if (size + tokens > (line.startsWith("@@") ? CHUNK_TOKENS * 0.6 : CHUNK_TOKENS)) {
      runs.push([]);
      size = 0;
    }
    runs.at(-1)?.push(line);
    size += tokens;
  }
  return runs.map((run) => run.join("\n")).filter((text) => text.trim());
}

/** A paragraph on one line is cut at spaces. */
function wrapped(line: string): string[] {
  return line.length > 800 ? (line.match(/.{1,800}(?= |$)|.{1,800}/gsu) ?? []) : [line];
}

export function messagePieces({ message, files, isMerge }: Commit): Piece[] {
  const lines = message.split(/\r?\n/).filter((line, index) => index === 0 || !TRAILER.test(line));
  // A merge's files belong to the commits that it brings in.
  const paths = isMerge ? [] : files.slice(0, MOST_NAMED_FILES);
  const groups = paths.length <= FEW_FILES ? [[...lines, ...paths]] : [lines, paths];
  return groups.flatMap((group) => runsOf(group.flatMap(wrapped))).map((text) => ({ text, file: null }));
}

function clipped(line: string): string {
  const text = line.endsWith("\r") ? line.slice(0, -1) : line;
  return text.length <= LONGEST_LINE_TOKENS ? text : text.slice(0, reach(text, 0, text.length, LONGEST_LINE_TOKENS));
}

/** Every file gets its first piece before any gets its second, and source comes before tests and the rest. */
export function diffPieces(diffs: FileDiff[]): Piece[] {
  return diffs
    .flatMap(({ path, lines }) => {
      const rank = roleOf(path) === "main" ? 0 : 0.5;
      return runsOf(lines.map(clipped)).map((text, index) => ({ text, file: path, turn: index + rank }));
    })
    .sort((a, b) => a.turn - b.turn)
    .slice(0, MOST_DIFF_PIECES);
}
