/** The paths in git's index, as gitformat-index(5) lays it out: versions 2 to 4, whole, split or sparse. */
import { join } from "node:path";
import { readRegularFile } from "./read.ts";

const MOST_INDEX_BYTES = 2 ** 29;
const HEADER_BYTES = 12;
/** Ten 32-bit fields of `stat` come before an entry's object name. */
const STAT_BYTES = 40;
const EXTENDED_FLAG = 0x40;
/** A version 4 entry can repeat the whole of the path before it, so long paths would multiply. */
const LONGEST_PATH = 4096;

interface IndexFile {
  paths: string[];
  /** The extension that names a shared index, if there is one. */
  link: Buffer | undefined;
}

function readIndexFile(path: string, hashBytes: number): IndexFile {
  const bytes = readRegularFile(path, MOST_INDEX_BYTES);
  const text = bytes.toString("latin1");
  if (!text.startsWith("DIRC") || bytes.length < HEADER_BYTES) throw new Error("it is damaged");
  const version = bytes.readUInt32BE(4);
  if (version < 2 || version > 4) throw new Error(`it has version ${version}`);

  const paths: string[] = [];
  let at = HEADER_BYTES;
  let previous = "";
  for (let left = bytes.readUInt32BE(8); left > 0; left--) {
    const flagsAt = at + STAT_BYTES + hashBytes;
    let start = flagsAt + (text.charCodeAt(flagsAt) & EXTENDED_FLAG ? 4 : 2);
    let kept = "";
    if (version === 4) {
      let dropped = text.charCodeAt(start) & 0x7f;
      while (text.charCodeAt(start++) & 0x80) dropped = (dropped + 1) * 128 + (text.charCodeAt(start) & 0x7f);
      kept = previous.slice(0, previous.length - dropped);
    }
    const end = text.indexOf("\0", start);
    if (end === -1 || kept.length > LONGEST_PATH) throw new Error("it is damaged");
    previous = kept + text.slice(start, end);
    paths.push(previous);
    at = version === 4 ? end + 1 : at + ((end - at + 8) & ~7);
  }

  for (; at + 8 + hashBytes <= bytes.length; at += 8 + bytes.readUInt32BE(at + 4))
    if (text.startsWith("link", at))
      return { paths, link: bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at + 4)) };
  return { paths, link: undefined };
}

/** The first `count` bits of an EWAH bitmap: markers of a run of equal words, each followed by some literal words. */
function readBitmap(bitmap: Buffer, count: number): Uint8Array {
  const bits = new Uint8Array(count);
  const end = bitmap.length < 8 ? 0 : 8 + bitmap.readUInt32BE(4) * 8;
  let position = 0;
  for (let at = 8; at < end; ) {
    const marker = bitmap.readBigUInt64BE(at);
    const run = Number((marker >> 1n) & 0xffffffffn) * 64;
    bits.fill(Number(marker & 1n), position, position + run);
    position += run;
    at += 8;
    for (let literals = Number(marker >> 33n); literals > 0; literals--, at += 8) {
      for (let bit = 0; bit < 64; bit++) bits[position++] = (bitmap.readUInt8(at + 7 - (bit >> 3)) >> (bit & 7)) & 1;
    }
  }
  return bits;
}

/**
 * The tracked paths in order, from the checkout's top, with a character for each byte of their UTF-8.
 * Throws if the index cannot be read.
 */
export function readIndex(gitFolder: string, objectFormat: string | undefined): string[] {
  const hashBytes = objectFormat === "sha256" ? 32 : 20;
  const { paths, link } = readIndexFile(join(gitFolder, "index"), hashBytes);
  const sharedName = link?.toString("hex", 0, hashBytes);
  if (!link || !sharedName?.replaceAll("0", "")) return paths;
  const shared = readIndexFile(join(gitFolder, `sharedindex.${sharedName}`), hashBytes).paths;
  const deleted = readBitmap(link.subarray(hashBytes), shared.length);
  // An entry that only replaces a shared one has no path.
  return [...shared.filter((_, position) => !deleted[position]), ...paths.filter(Boolean)].sort();
}

/** Whether `paths`, as `readIndex` gives them, hold this path or, if it ends in a slash, anything below it. */
export function holds(paths: string[], path: string): boolean {
  const wanted = Buffer.from(path).toString("latin1");
  let [low, high] = [0, paths.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((paths[middle] ?? "") < wanted) low = middle + 1;
    else high = middle;
  }
  return path.endsWith("/") ? (paths[low]?.startsWith(wanted) ?? false) : paths[low] === wanted;
}
