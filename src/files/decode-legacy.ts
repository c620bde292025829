/** Text that is not valid UTF-8: damaged UTF-8, or a legacy code page, declared or guessed. */
import type { DecodedText } from "./decode.ts";

const DECLARATION = /(?:\bcoding[:=]|\b(?:file)?encoding\s?[:=]|\bcharset\s?=|@charset)\s{0,3}["']?([\w-]{3,20})/i;

function decodeAs(bytes: Uint8Array, label: string): string | undefined {
  try {
    // @ts-expect-error Bun's types list fewer labels than its decoder knows.
    const decoder = new TextDecoder(label, { fatal: true });
    return decoder.encoding.startsWith("utf-") ? undefined : decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export function decodeLegacy(bytes: Uint8Array): DecodedText | undefined {
  const text = new TextDecoder().decode(bytes);
  const bad = text.match(/\ufffd/g)?.length ?? 0;
  const good = text.match(/[^\0-\x7f\ufffd]/g)?.length ?? 0;
  if (good >= bad * 2) return { text, notice: "some bytes are not valid UTF-8; they were replaced" };
  const latin = new TextDecoder("windows-1252").decode(bytes);
  const label = DECLARATION.exec(latin.slice(0, 1024))?.[1];
  const declared = label && decodeAs(bytes, label);
  if (declared) return { text: declared };
  const chardet: typeof import("chardet") = require("chardet");
  const high = latin.match(/[^\0-\x7f]+/g) ?? [];
  const isolated = high.filter((run) => run.length < 3).length > high.length * 0.9;
  for (const name of isolated
    ? ["windows-1252"]
    : chardet.analyse(bytes.subarray(0, 65536)).map((match) => match.name)) {
    const guessed = decodeAs(bytes, name);
    if (guessed) return { text: guessed, notice: `it is not UTF-8 and was read as ${name}, which is a guess` };
  }
  return undefined;
}
