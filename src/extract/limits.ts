/** What a converted document may cost. Past any of these it is refused, well before a worker's caps would end it. */
import { UnreadableFile } from "./types.ts";

export const MB = 2 ** 20;
/** Real archives unpack to at most some tens of times their size. Small ones are let off. */
export const MOST_RATIO = 100;
export const RATIO_APPLIES_FROM = 16 * MB;
/** Of the parts that are read, each time that one is. Images are never unpacked. */
export const MOST_UNPACKED = 128 * MB;
const MOST_NESTING = 256;
/** Held in memory at once. Paragraphs and rows are let go as they are read. */
const MOST_ELEMENTS = 1_000_000;
/** Each costs far more memory than a short text in it. This is as many rows as a sheet can have. */
const MOST_BLOCKS = 2 ** 20;
const MOST_TEXT = 20 * MB;

export function checkNesting(depth: number, most = MOST_NESTING): void {
  if (depth > most) throw new UnreadableFile(`it is nested more than ${most} levels deep; save it afresh, or as PDF`);
}

export function checkElements(count: number, most = MOST_ELEMENTS): void {
  if (count > most)
    throw new UnreadableFile(`one part of it has more than ${most.toLocaleString("en")} elements; split it up`);
}

export function checkBlocks(count: number): void {
  if (count > MOST_BLOCKS)
    throw new UnreadableFile(`it has more than ${MOST_BLOCKS.toLocaleString("en")} paragraphs or rows; split it up`);
}

/** Counts text as it is made, since a small file can have one string repeated without end. */
export function textMeter(): (characters: number) => void {
  let total = 0;
  return (characters) => {
    total += characters;
    if (total > MOST_TEXT) throw new UnreadableFile(`it has more than ${MOST_TEXT / MB} MB of text; split it up`);
  };
}
