/** Mends words that typesetting broke: at the end of a line, or into an accent and a letter. */

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\u3000-\u303f\u30fc\ufe10-\ufe48\uff00-\uffef]/u;
const BROKEN_END = /([\p{L}-]{0,40}\p{L})[-\u2010\u00ad]$/u;
const KEEPS_HYPHEN = /^(?:self|well|half|cross|third)$/;
/** "Pre- and post-war": the hyphen stands for a word left out. */
const CONJUNCTION = /^(?:and|or|und|oder|bzw)$/;
const COMBINING: Record<string, string> = {
  "¨": "\u0308",
  "´": "\u0301",
  ˆ: "\u0302",
  "˜": "\u0303",
  ˇ: "\u030c",
  "¸": "\u0327",
};

/** The document's own words, which tell "well-known" from "infor-mation". */
export function vocabularyOf(lines: string[]): Set<string> {
  const words = new Set<string>();
  let afterBreak = false;
  for (const line of lines) {
    const found = line.toLowerCase().match(/\p{L}+(?:-\p{L}+)*/gu) ?? [];
    const breaks = line.endsWith("-");
    for (const word of found.slice(Number(afterBreak), breaks ? -1 : undefined)) words.add(word);
    afterBreak = breaks;
  }
  return words;
}

export function endsInBrokenWord(line: string): boolean {
  return BROKEN_END.test(line.slice(-3));
}

/** `line` as it ends when `next` follows on the same line: with a space, with its hyphen, or with neither. */
export function runOn(line: string, next: string, vocabulary: Set<string>): string {
  if (!endsInBrokenWord(line))
    return UNSPACED.test(line.slice(-1)) && UNSPACED.test(next.charAt(0)) ? line : `${line} `;
  const head = BROKEN_END.exec(line.slice(-42))?.[1]?.toLowerCase() ?? "";
  const rest = /^\p{L}*/u.exec(next)?.[0] ?? "";
  const tail = rest.toLowerCase();
  if (line.endsWith("\u00ad") || (tail && vocabulary.has(head + tail))) return line.slice(0, -1);
  if (CONJUNCTION.test(rest)) return `${line} `;
  const isCompound =
    (!/^\p{Ll}/u.test(rest) && !/\p{Lu}{2}.$/u.test(line.slice(-3))) ||
    !tail ||
    head.includes("-") ||
    KEEPS_HYPHEN.test(head) ||
    vocabulary.has(`${head}-${tail}`) ||
    (head.length > 3 && tail.length > 3 && vocabulary.has(head) && vocabulary.has(tail));
  return isCompound ? line : line.slice(0, -1);
}

/** TeX's older fonts draw an accent and then the letter under it. An acute before "s" or "t" is an apostrophe. */
export function mendCharacters(text: string): string {
  return text
    .replace(/([¨ˆ˜ˇ¸]|´(?![st]\b)) ?([a-zı])/gi, (whole, accent: string, letter: string) => {
      const composed = (letter.replace("ı", "i") + COMBINING[accent]).normalize("NFC");
      return composed.length === 1 ? composed : whole;
    })
    .replace(/[\ufb00-\ufb06\u2f00-\u2fd5\ufe10-\ufe19\ufe30-\ufe48]/g, (character) => character.normalize("NFKC"))
    .replaceAll("\u00ad", "")
    .replace(/(?: ?\.){5,} ?/g, " … ");
}
