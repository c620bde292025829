/** Text that is not valid UTF-8: damaged UTF-8, or a legacy code page, declared or guessed. */
import { plausibility } from "./plausibility.ts";

const DECLARATION = /(?:coding\s?[:=]|\bcharset\s?=|@charset)\s{0,3}["']?([\w-]{3,20})/i;
/** Names from Python and Emacs that the Encoding Standard spells otherwise. */
const ALIASES: Record<string, string> = {
  "latin-1": "latin1",
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
};
/** Of two readings that are equally plausible, and of which chardet has no opinion, the earlier is the commoner. */
const CODE_PAGES =
  `windows-1252 windows-1250 windows-1254 iso-8859-2 windows-1257 macintosh euc-kr gb18030 shift_jis euc-jp
  big5 windows-1251 koi8-r ibm866 iso-8859-5 windows-1253 iso-8859-7 windows-1255 windows-1256 windows-874`.split(
    /\s+/,
  );
/** chardet names the ISO twin of these, which has nearly all letters in the same places. */
const SAME_LETTERS: Record<string, string> = { "windows-1253": "iso-8859-7", "windows-1255": "iso-8859-8" };
const SAMPLE_BYTES = 8192;
const LEAST_PLAUSIBLE = 0.6;
/** How much chardet's confidence, from 0 to 1, adds to a reading's plausibility. */
const DETECTOR_WEIGHT = 0.1;

export function decoderFor(label: string) {
  try {
    // @ts-expect-error Bun's types list fewer labels than its decoder knows.
    return new TextDecoder(ALIASES[label] ?? label);
  } catch {
    return undefined;
  }
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** The stretches around bytes above ASCII: in source code they may be a few comments, far down. */
function sampleOf(bytes: Uint8Array): Buffer {
  const stretches = Buffer.from(bytes)
    .toString("latin1")
    .matchAll(/[ -~]{0,20}(?:[\x80-\xff][ -~]{0,20}){1,500}/g);
  let sample = "";
  for (const [stretch] of stretches) {
    sample += `${stretch}\n`;
    if (sample.length > SAMPLE_BYTES) break;
  }
  return Buffer.from(sample, "latin1");
}

/** chardet is unsure of short texts, so it only settles the choice among readings that look like writing. */
function guessCodePage(bytes: Uint8Array): string | undefined {
  const chardet: typeof import("chardet") = require("chardet");
  const sample = sampleOf(bytes);
  const opinions = chardet.analyse(sample);
  const readings = CODE_PAGES.map((label) => {
    const plausible = plausibility(decoderFor(label)?.decode(sample) ?? "", label);
    // Its opinion on Latin code pages rests on the ASCII letters, which say nothing of the others.
    const opinion = /^(?:windows-125[0247]|iso-8859-2|mac)/.test(label)
      ? undefined
      : opinions.find(({ name }) => [label, SAME_LETTERS[label]].includes(name.toLowerCase()));
    const confidence = opinion && opinion.confidence > 10 ? opinion.confidence / 100 : 0;
    return { label, plausible, score: plausible + confidence * DETECTOR_WEIGHT };
  });
  const best = readings.reduce((leader, reading) => (reading.score > leader.score ? reading : leader));
  return best.plausible >= LEAST_PLAUSIBLE ? best.label : undefined;
}

/** A lone high byte in UTF-8 is most often a letter that was pasted in from Windows-1252. */
function decodeMixed(bytes: Uint8Array): string {
  const western = new TextDecoder("windows-1252");
  const mended = Buffer.from(bytes)
    .toString("latin1")
    .replace(/(?<![\x80-\xff])[\x80-\xfe](?![\x80-\xff])/g, (byte) =>
      Buffer.from(western.decode(Buffer.from(byte, "latin1"))).toString("latin1"),
    );
  return Buffer.from(mended, "latin1").toString();
}

/** Undefined if no encoding makes writing of the bytes. */
export function decodeLegacy(bytes: Uint8Array): { text: string; notice?: string } | undefined {
  const utf8 = new TextDecoder().decode(bytes);
  const damaged = () => ({
    text: decodeMixed(bytes),
    notice: "some bytes are not valid UTF-8; a few letters may be wrong",
  });
  const label = DECLARATION.exec(utf8.slice(0, 1024))?.[1]?.toLowerCase();
  const declared = label ? decoderFor(label) : undefined;
  const bad = count(utf8, /\ufffd/g);
  // Chinese and Japanese code pages do form valid UTF-8 by chance, but of rare characters.
  const good = count(utf8, /[^\0-\x7f\ufffd]/g);
  const likely = count(utf8, /[\xa0-\u017f\u2010-\u2122\u{1f300}-\u{1faff}]/gu);
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (hasMark || good >= bad * 4 || (likely >= bad && likely === good)) return damaged();

  if (declared && !declared.encoding.startsWith("utf-")) {
    const text = declared.decode(bytes);
    if (!text.includes("\ufffd")) return { text };
  }
  const guess = guessCodePage(bytes);
  const text = guess && decoderFor(guess)?.decode(bytes);
  if (text) return { text, notice: `it is not UTF-8, and was read as ${guess}; if that is wrong, save it as UTF-8` };
  return bad <= Math.max(2, utf8.length / 100) ? damaged() : undefined;
}
