/** RTF's syntax: groups in braces, control words, and text whose bytes are in the code page of its font. */
import { isUtf8 } from "node:buffer";

export type Token =
  | { kind: "open" | "close" }
  /** A control symbol, such as `\~`, is a word of that one character. */
  | { kind: "word"; name: string; value?: number }
  /** One character for each byte. */
  | { kind: "bytes"; bytes: string }
  | { kind: "text"; text: string };

export function* tokensOf(file: Buffer): Generator<Token> {
  const source = file.toString("latin1");
  // RTF is seven-bit, but scripts write UTF-8 into it all the same.
  const isUnicode = isUtf8(file);
  const pattern = /\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'([\da-fA-F]{2})|\\(.)|([{}])|([^\\{}\r\n]+)/gs;
  for (let match = pattern.exec(source); match; match = pattern.exec(source)) {
    const [, name, value, hex, symbol, brace, text] = match;
    if (name === "bin") pattern.lastIndex += Math.max(0, Number(value ?? 0));
    else if (name) yield { kind: "word", name, value: value === undefined ? undefined : Number(value) };
    else if (hex) yield { kind: "bytes", bytes: String.fromCharCode(Number.parseInt(hex, 16)) };
    else if (brace) yield { kind: brace === "{" ? "open" : "close" };
    else if (symbol && "\\{}".includes(symbol)) yield { kind: "bytes", bytes: symbol };
    else if (symbol) yield { kind: "word", name: "\r\n".includes(symbol) ? "par" : symbol };
    else if (text && isUnicode && /[\x80-\xff]/.test(text))
      yield { kind: "text", text: Buffer.from(text, "latin1").toString() };
    else if (text) yield { kind: "bytes", bytes: text };
  }
}
