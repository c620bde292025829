import { expect, test } from "bun:test";
import { decodeText } from "../../src/extract/decode.ts";

const TEXT = "# Café\n\nA naïve 缓存 🚀\n";
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(new Uint32Array([...text].map((one) => one.codePointAt(0))).buffer);

/** Encodes by searching the decoder for each character's bytes. */
function encode(text, label) {
  const decoder = new TextDecoder(label);
  const codes = new Map();
  for (let code = 0xffff; code >= 0; code--) {
    if (code > 0xff && code < 0x8100) continue;
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    codes.set(decoder.decode(new Uint8Array(bytes)), bytes);
  }
  return new Uint8Array([...text].flatMap((character) => codes.get(character)));
}

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ["UTF-16LE with a mark", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE with a mark", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE", utf16(TEXT)],
  ["UTF-16BE", utf16(TEXT).swap16()],
  ["UTF-32LE with a mark", utf32(`\ufeff${TEXT}`)],
  ["UTF-32LE", utf32(TEXT)],
  ["UTF-32BE", utf32(TEXT).swap32()],
])("%s gives the clean text", (_name, bytes) => {
  expect(decodeText(bytes)).toEqual({ text: TEXT });
});

test("Chinese in UTF-16 is read without a mark, though it has few zero bytes", () => {
  const text = `${"系统会自动刷新缓存数据，连接失败时将会重试。".repeat(4)}\n`.repeat(20);
  expect(decodeText(utf16(text)).text).toBe(text);
  expect(decodeText(utf16(text).swap16()).text).toBe(text);
});

test.each([
  ["windows-1252", "café"],
  ["windows-1252", "It’s 5 € – “cheap”"],
  ["windows-1252", "Größe ändern"],
  ["windows-1252", "A naïve señor in Zürich wrote his résumé à São Paulo"],
  ["windows-1250", "Zażółć gęślą jaźń"],
  ["windows-1250", "Příliš žluťoučký kůň"],
  ["windows-1254", "Bağlantı başarısız oldu"],
  ["windows-1251", "Система обновляет данные"],
  ["koi8-r", "Система обновляет данные"],
  ["windows-1253", "Άρα το σύστημα ανανεώνει τα δεδομένα"],
  ["shift_jis", "キャッシュを更新します"],
  ["euc-jp", "キャッシュを更新します"],
  ["gb18030", "系统会自动刷新缓存数据"],
  ["gb18030", "Un café à Zürich. 缓存数据"],
  ["big5", "系統會自動更新快取資料"],
  ["euc-kr", "캐시를 자동으로 갱신합니다"],
])("%s is recognised in %p, with a notice", (label, text) => {
  expect(decodeText(encode(text, label))).toEqual({ text, notice: expect.stringContaining(label) });
});

test("one legacy comment far down a source file is enough", () => {
  const text = `${"int x = 1;\n".repeat(9000)}// 接続に失敗した場合は再試行する\n`;
  expect(decodeText(encode(text, "shift_jis")).text).toBe(text);
});

test.each(['<meta charset="iso-8859-15">', "# -*- coding: iso-8859-15 -*-", '<?xml encoding="ISO-8859-15"?>'])(
  "the declaration %s is obeyed",
  (declaration) => {
    expect(decodeText(encode(`${declaration}\n5 €`, "iso-8859-15"))).toEqual({ text: `${declaration}\n5 €` });
  },
);

test("ISO-2022-JP is not taken for ASCII", () => {
  expect(decodeText(Buffer.from("\x1b$BF|K\\\x1b(B")).text).toBe("日本");
});

test.each(["café ", "系统会自动刷新 "])("a stray byte after %p leaves the rest of UTF-8 intact", (text) => {
  const bytes = Buffer.concat([Buffer.from(text), Buffer.from([0xff])]);
  expect(decodeText(bytes)).toEqual({ text: `${text}\ufffd`, notice: expect.stringContaining("not valid UTF-8") });
});

test("a Windows-1252 letter pasted into UTF-8 is read", () => {
  expect(decodeText(Buffer.concat([Buffer.from("naïve "), Buffer.from("café", "latin1")])).text).toBe("naïve café");
});

test("an empty file, and a source file with one NUL, are text", () => {
  expect(decodeText(new Uint8Array())).toEqual({ text: "" });
  const source = `${"let x = 1;\n".repeat(2)}"\0"`;
  expect(decodeText(Buffer.from(source))).toEqual({ text: source });
});

test.each([
  ["zeros", new Uint8Array(500)],
  ["compressed data", Bun.gzipSync(Array.from({ length: 3000 }, (_, n) => n * n).join())],
  ["small integers", new Uint8Array(new Uint32Array(Array.from({ length: 500 }, (_, n) => n)).buffer)],
  ["a PNG's header", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex")],
  ["high bytes only", Uint8Array.from({ length: 600 }, (_, n) => 128 + ((n * n * 7 + n * 13) % 127))],
])("%s: binary", (_name, bytes) => {
  expect(decodeText(bytes).unreadable).toContain("binary");
});
