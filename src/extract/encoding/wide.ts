/** UTF-16 and UTF-32. */

const MARKS = [
  ["UTF-32LE", [0xff, 0xfe, 0, 0]],
  ["UTF-32BE", [0, 0, 0xfe, 0xff]],
  ["UTF-16LE", [0xff, 0xfe]],
  ["UTF-16BE", [0xfe, 0xff]],
] as const;

type WideEncoding = (typeof MARKS)[number][0];

export function markedWideEncoding(bytes: Uint8Array): WideEncoding | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = view.getUint32(at, littleEndian);
    text += point > 0x10ffff ? "\ufffd" : String.fromCodePoint(point);
  }
  return text.toWellFormed();
}

export function decodeWide(bytes: Uint8Array, encoding: WideEncoding): string {
  if (encoding === "UTF-16LE") return new TextDecoder("utf-16le").decode(bytes);
  if (encoding === "UTF-16BE") return new TextDecoder("utf-16be").decode(bytes);
  return decodeUtf32(bytes, encoding === "UTF-32LE");
}

const NOT_TEXT = /[^\P{Cc}\t\n\r\f]|[\p{Cn}\p{Co}\ufffd]/gu;

/** Without a mark, the right reading is the one that yields only real characters, with spaces or line ends among them. */
export function unmarkedWideEncoding(sample: Uint8Array): WideEncoding | undefined {
  return MARKS.map(([encoding]) => encoding).find((encoding) => {
    // The sample may end inside a character.
    const text = decodeWide(sample, encoding).replace(/\ufffd$/, "");
    if ((text.match(NOT_TEXT)?.length ?? 0) > text.length / 500) return false;
    const gaps = text.match(/[ \t\r\n]/g)?.length ?? 0;
    return gaps > text.length / 400 || /^[!-~]{4,}$/.test(text);
  });
}
