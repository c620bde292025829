/** Bytes to text. Content alone decides whether a file is text, and in which encoding. */
import { isUtf8 } from "node:buffer";
import { decodeLegacy } from "./encoding/legacy.ts";
import { decodeWide, markedWideEncoding, unmarkedWideEncoding } from "./encoding/wide.ts";

interface DecodedText {
  text: string;
  /** Set when the encoding is a guess, or some bytes were invalid in it. */
  notice?: string;
}

export const BINARY = { unreadable: "binary file" };
const SAMPLE_LENGTH = 8192;

/** Text holds a stray control character at most, apart from those that lay it out or colour a terminal. */
function hasBinaryControls(codeAt: (index: number) => number | undefined, length: number): boolean {
  const sample = Math.min(length, SAMPLE_LENGTH);
  let weight = 0;
  let zeros = 0;
  for (let i = 0; i < sample; i++) {
    const code = codeAt(i) ?? 0;
    if (code === 0) weight += zeros++ === 0 ? 2 : 10;
    else if (code < 7 || (code > 13 && code < 26) || (code > 27 && code < 32)) weight++;
  }
  return weight > 2 + sample / 50;
}

/** ISO-2022-JP is seven-bit, so it passes for UTF-8, but for the escapes that switch to kanji. */
function isIso2022(text: string): boolean {
  return text.includes("\x1b$B") && Buffer.byteLength(text) === text.length;
}

function decode(bytes: Uint8Array): DecodedText | { unreadable: string } {
  const marked = markedWideEncoding(bytes);
  if (marked || hasBinaryControls((index) => bytes[index], bytes.length)) {
    const encoding = marked ?? unmarkedWideEncoding(bytes.subarray(0, SAMPLE_LENGTH));
    if (!encoding) return BINARY;
    const text = decodeWide(bytes, encoding);
    if (hasBinaryControls((index) => text.charCodeAt(index), text.length)) return BINARY;
    const damaged = text.split("\ufffd").length - 1;
    if (damaged > 1 + text.length / 200) return BINARY;
    return damaged ? { text, notice: `some bytes are not valid ${encoding}; they were replaced` } : { text };
  }
  if (isUtf8(bytes)) {
    const text = new TextDecoder().decode(bytes);
    return { text: isIso2022(text) ? new TextDecoder("iso-2022-jp").decode(bytes) : text };
  }
  // Chinese or Japanese in UTF-16 has too few zero bytes to look binary.
  const wide = bytes.includes(0) ? unmarkedWideEncoding(bytes.subarray(0, SAMPLE_LENGTH)) : undefined;
  if (wide) return { text: decodeWide(bytes, wide) };
  return (
    decodeLegacy(bytes) ?? { unreadable: "it is binary, or in an unknown encoding; if it is text, save it as UTF-8" }
  );
}

/** The text has no byte-order mark, and its lines end in "\n". `unreadable` completes "FILE is skipped: …". */
export function decodeText(bytes: Uint8Array): DecodedText | { unreadable: string } {
  const decoded = decode(bytes);
  if ("unreadable" in decoded) return decoded;
  // "\r\r\n" is what a second conversion to CRLF leaves of one line end.
  return { ...decoded, text: decoded.text.replace(/^\ufeff+/, "").replace(/\r\r\n|\r\n?/g, "\n") };
}
