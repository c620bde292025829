/** How text becomes terms. A change here needs a new schema version, since deleting a row tokenizes it again. */
import { stem } from "porter2";
import { remembering } from "../runtime/remember.ts";

/** Scripts written without spaces. Each character is a term, and a word is found as a phrase. */
const UNSPACED =
  "\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}";
const NON_ASCII = /[^\0-\x7f]/;
const ASCII_WORDS = /\w+/g;
const ASCII_PARTS = /[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g;
const LETTERS_WITHOUT_MARKS: Record<string, string> = {
  ß: "ss",
  ø: "o",
  Ø: "O",
  ł: "l",
  Ł: "L",
  đ: "d",
  Đ: "D",
  ı: "i",
  œ: "oe",
  æ: "ae",
};

/** Longer than any real identifier: a hash or encoded data, whose parts mean nothing. */
const LONGEST_WORD = 80;
const MOST_CACHED_WORDS = 50_000;

// Unicode classes take milliseconds to compile, which a search in ASCII need not pay.
let unicode: { words: RegExp; parts: RegExp; unspaced: RegExp } | undefined;
function unicodePatterns() {
  unicode ??= {
    words: new RegExp(
      `(?=[\\p{L}\\p{N}\\p{M}])[${UNSPACED}]|[[\\p{L}\\p{N}\\p{M}_]--[${UNSPACED}]]+|\\p{Emoji_Presentation}`,
      "gv",
    ),
    parts: /\p{Lu}+(?!\p{Ll})|\p{Lu}?[^\p{Lu}\d_]+|\d+/gu,
    unspaced: new RegExp(`^[${UNSPACED}]`, "u"),
  };
  return unicode;
}

/** The text without accents, ligatures or width variants, however it was composed. */
export function fold(text: string): string {
  if (!NON_ASCII.test(text)) return text;
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f\u00ad]/g, "")
    .replace(/[ßøØłŁđĐıœæ]/g, (letter) => LETTERS_WITHOUT_MARKS[letter] ?? letter)
    .normalize("NFC");
}

/** Words and identifiers, folded, in their own case. */
export function wordsOf(text: string): string[] {
  return (NON_ASCII.test(text) ? fold(text).match(unicodePatterns().words) : text.match(ASCII_WORDS)) ?? [];
}

export function isUnspaced(word: string): boolean {
  return NON_ASCII.test(word) && unicodePatterns().unspaced.test(word);
}

/** `parseHTTPHeader` and `parse_http_header` both give parse, http, header. */
export function partsOf(word: string): string[] {
  if (word.length > LONGEST_WORD) return [word.slice(0, LONGEST_WORD).replaceAll("_", "").toLowerCase().toWellFormed()];
  const parts = word.match(NON_ASCII.test(word) ? unicodePatterns().parts : ASCII_PARTS) ?? [];
  return parts.map((part) => part.toLowerCase());
}

export function termOf(part: string): string {
  return NON_ASCII.test(part) ? part : stem(part);
}

/** Far fewer parts than words occur, since names are made of the same few. */
const termOfPart = remembering(MOST_CACHED_WORDS, termOf);

/** One term for a whole name, whatever its case and separators. */
export function nameTerm(name: string): string {
  return termOf(wordsOf(name).flatMap(partsOf).join(""));
}

const SIGNED_NAMES = /\b(?:[cf]#(?![\w{])|c\+\+)/gi;
/** The words that stand for names whose signs would otherwise be lost as punctuation. */
export const SIGNS_SPELLED_OUT: Record<string, string> = { "c#": "csharp", "f#": "fsharp", "c++": "cplusplus" };

export function spellOutSigns(text: string): string {
  return text.replace(SIGNED_NAMES, (name) => `${SIGNS_SPELLED_OUT[name.toLowerCase()]} `);
}

export interface Tokens {
  /** The terms of every word's parts, in order, with spaces between them. */
  terms: string;
  /** The whole of every word that has several parts. Kept apart, so that parts stay adjacent for phrases. */
  compounds: string;
  /** How many terms and compounds there are. */
  count: number;
}

export const tokenizeWord = remembering(MOST_CACHED_WORDS, (word): Tokens => {
  const parts = partsOf(word);
  const compounds = parts.length > 1 ? termOf(parts.join("")) : "";
  return { terms: parts.map(termOfPart).join(" "), compounds, count: parts.length + (compounds ? 1 : 0) };
});

export function tokenize(text: string): Tokens {
  const terms: string[] = [];
  const compounds: string[] = [];
  let count = 0;
  for (const word of wordsOf(spellOutSigns(text))) {
    const tokens = tokenizeWord(word);
    terms.push(tokens.terms);
    count += tokens.count;
    if (tokens.compounds) compounds.push(tokens.compounds);
  }
  return { terms: terms.join(" "), compounds: compounds.join(" "), count };
}

export function termsOf(text: string): string[] {
  return tokenize(text).terms.split(" ").filter(Boolean);
}

/** `delay`, for `RetryPolicy.delay`. */
export function unqualified(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** The text as lower-case words: identifiers taken apart, punctuation dropped. */
export function plainWords(text: string): string {
  return wordsOf(text).flatMap(partsOf).join(" ");
}
