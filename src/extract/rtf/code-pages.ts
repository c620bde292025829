/** The Windows code pages that RTF names, directly or through a font's character set. */
import { decoderFor } from "../encoding/legacy.ts";

const BY_CHARACTER_SET: Record<number, number> = {
  77: 10000,
  128: 932,
  129: 949,
  134: 936,
  136: 950,
  161: 1253,
  162: 1254,
  163: 1258,
  177: 1255,
  178: 1256,
  186: 1257,
  204: 1251,
  222: 874,
  238: 1250,
};
const LABELS: Record<number, string> = { 10000: "macintosh", 10007: "x-mac-cyrillic", 65001: "utf-8", 874: "dos-874" };
const decoders = new Map<number, ReturnType<typeof decoderFor>>();

/** Undefined for a character set that leaves it to the document's. */
export function codePageOf(characterSet: number): number | undefined {
  return BY_CHARACTER_SET[characterSet];
}

export function decodeBytes(bytes: string, codePage: number): string {
  if (!/[\x80-\xff]/.test(bytes)) return bytes;
  const decoder = decoders.get(codePage) ?? decoderFor(LABELS[codePage] ?? `cp${codePage}`) ?? decoderFor("cp1252");
  decoders.set(codePage, decoder);
  return decoder?.decode(Buffer.from(bytes, "latin1")) ?? bytes;
}
