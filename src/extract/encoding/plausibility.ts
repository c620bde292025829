/** Whether a reading of some bytes looks like writing. A wrong code page mixes scripts, cases and signs within words. */

/** The letters beyond ASCII that each language written in Latin letters uses. */
const ALPHABETS = `àâæçéèêëîïôœùûü äöüßé áéíóúüñ áâãàçéêíóôõú àèéìòù åäöé æøåé áðéíóúýþæö ąćęłńóśźż áčďéěíňóřšťúůýž
  áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ çğıöşüâî ąčęėįšųūž āčēģīķļņšūž äöõüšž`.split(/\s+/);
const SCRIPTS = [
  /^\p{sc=Cyrillic}+$/u,
  /^\p{sc=Greek}+$/u,
  /^[\p{scx=Hebrew}]+$/u,
  /^[\p{scx=Arabic}]+$/u,
  /^\p{sc=Thai}+$/u,
];
/** The commonest letters of those scripts, which make up over half of any text in them. */
const COMMON_LETTER = /[оеаинтсрвлі]|[αοιετσνηυρςάέίό]|[יוהלארתבמש]|[اليمونرتبة]|[านรอกเงม่้ยัว]/giu;
const USUAL_SIGN = /[\u00a0\u00ad€£¥©®™°±×÷§·•…–—‘’“”„«»¡¿½¼²³µºª№،؛؟\u3000-\u3011！（），：；？～・]/;
/** The bytes that lead the everyday characters of each double-byte code page: its first level. */
const FIRST_LEVEL: Record<string, [from: number, to: number, leastTrail: number]> = {
  gb18030: [0xb0, 0xd7, 0xa1],
  shift_jis: [0x88, 0x98, 0x40],
  "euc-jp": [0xb0, 0xcf, 0xa1],
  "euc-kr": [0xb0, 0xc8, 0xa1],
  big5: [0xa4, 0xc6, 0x40],
};

const everydayByLabel = new Map<string, Set<string>>();

function everydayCharacters(label: string, [from, to, leastTrail]: [number, number, number]): Set<string> {
  const known = everydayByLabel.get(label);
  if (known) return known;
  const bytes: number[] = [];
  for (let lead = from; lead <= to; lead++)
    for (let trail = leastTrail; trail < 0xff; trail++) bytes.push(lead, trail, 10);
  // @ts-expect-error Bun's types list fewer labels than its decoder knows.
  const characters = new Set(new TextDecoder(label).decode(new Uint8Array(bytes)).replaceAll("\ufffd", ""));
  everydayByLabel.set(label, characters);
  return characters;
}

function beyondAscii(text: string): string[] {
  return text.match(/[^\0-\x7f]/gu) ?? [];
}

function doubleByteScore(reading: string, label: string, everyday: Set<string>): number {
  // GBK has the accented letters of pinyin, which are as good as ASCII here.
  const text = reading.replace(/(?<=[a-z ])[àáèéêìíòóùúü]/gi, "a");
  const characters = beyondAscii(text);
  if (characters.length === 0) return 1;
  const isJapanese = label === "shift_jis" || label === "euc-jp";
  const usual = characters.filter(
    (one) => everyday.has(one) || USUAL_SIGN.test(one) || (isJapanese && /[ぁ-ー]/.test(one)),
  );
  // An accented letter and its neighbour read as one ideograph, alone in a Latin word.
  const stranded = text.match(/[a-z][^\0-\x7f](?![^\0-\x7f])|(?<![^\0-\x7f])[^\0-\x7f][a-z]/gi)?.length ?? 0;
  // Korean and alphabets part their words with spaces; Chinese and Japanese do not.
  const spaces = (text.match(/[^\0-\x7f] (?=[^\0-\x7f])/g)?.length ?? 0) / characters.length;
  const spacing = spaces > 0.12 ? (label === "euc-kr" ? 0.02 : -0.05) : 0;
  return (usual.length - stranded / 2) / characters.length + spacing;
}

function isWord(word: string): boolean {
  if (/\p{Ll}\p{Lu}/u.test(word.replace(/[a-z](?=[A-Z])/g, "A"))) return false;
  if (!/^\p{sc=Latin}+$/u.test(word)) return word.length > 1 && SCRIPTS.some((script) => script.test(word));
  return !/[^a-z]{5}/i.test(word) && (/[a-z]/i.test(word) || word.length < 3);
}

function singleByteScore(text: string): number {
  const words = (text.match(/[\p{L}\p{M}]+/gu) ?? []).filter((word) => !/^[µºª]|[ºª]$/.test(word) && isWord(word));
  const letters = beyondAscii(words.join("").replaceAll("İ", "ı").toLowerCase());
  const latin = letters.filter((letter) => /\p{sc=Latin}/u.test(letter));
  // Names and loan words mix alphabets, so a stranger still counts for most.
  const native = Math.max(...ALPHABETS.map((alphabet) => latin.filter((letter) => alphabet.includes(letter)).length));
  const western = latin.filter((letter) => /[à-ïñ-ü]/.test(letter) && !/[ìòù]/.test(letter)).length;
  const others = letters.length - latin.length;
  const common = letters.join("").match(COMMON_LETTER)?.length ?? 0;
  const signs = beyondAscii(text.replace(/(?<=\p{L})[^\p{L}’–—…\u00a0\u00ad](?=\p{L})/gu, "")).filter((one) =>
    USUAL_SIGN.test(one),
  );
  // Turkish misread passes for Icelandic, which is far rarer.
  const icelandic = latin.filter((letter) => "ýþð".includes(letter)).length;
  const latinScore = Math.max(native + (latin.length - native) * 0.6, western * 0.98) - icelandic * 0.02;
  return (latinScore + Math.min(others, others * 0.4 + common * 1.2) + signs.length) / beyondAscii(text).length;
}

/** From about 0 to 1: the share of the characters beyond ASCII that are as expected in text in this code page. */
export function plausibility(text: string, label: string): number {
  const level = FIRST_LEVEL[label];
  return (level ? doubleByteScore(text, label, everydayCharacters(label, level)) : singleByteScore(text)) || 0;
}
