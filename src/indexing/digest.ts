/**
 * The few words of a code chunk that say what it is for. Embedding costs time by the token, and the built-in model
 * learns little from statements that it does not learn from their names and comments.
 */
import { plainWords } from "../text/terms.ts";

/** In characters of plain words, of which about five make a token. */
const LENGTH = { described: 170, bare: 70, continued: 90 };
/** Comments leave this much to the code, for a function's parameters. */
const LEAST_CODE = 25;

const COMMENT =
  /\/\*[\s\S]*?(?:\*\/|$)|"""[\s\S]*?(?:"""|$)|'''[\s\S]*?(?:'''|$)|(?<![:\\])\/\/.*|(?<![^\s])(?:#+|--+|;;+) .*/g;
/** A string of three words or more is a message, which describes the code as a comment does. */
const MESSAGE = /"[^"\n ]+ [^"\n ]+ [^"\n]+"|(?<!\w)'[^'\n ]+ [^'\n ]+ [^'\n]+'/g;
const LICENCE = /copyright|spdx-license|licensed under/i;
/** They take a token or more each, and mean nothing to the model. */
const NUMBER = /\b0x[\da-f]+\w*|\d+/gi;
/** Words that nearly all code has. Those that say what is defined, such as `def` and `class`, do help. */
const KEYWORDS = new Set(
  `auto await bool boolean char cls const define else endif export extern false final for if ifdef ifndef in include inline
  int let long mut new nil null override private protected pub public self static struct this true typedef uint unsigned
  val var void`.split(/\s+/),
);

function wordsIn(text: string): string[] {
  return plainWords(text.replace(NUMBER, " ")).split(" ");
}

/** As many whole words as fit. */
function leading(words: string[], length: number): string {
  const text = words.join(" ");
  return text.length <= length ? text : text.slice(0, Math.max(0, text.lastIndexOf(" ", length)));
}

/**
 * The title, the comments and messages as written, and then the first words of the code that add something. A later
 * part of a long definition gives no code, so all such parts without comments share the vector of their title.
 */
export function digestOf(title: string, text: string, continuesDefinition: boolean): string {
  const comments = (text.match(COMMENT) ?? []).filter((comment) => !LICENCE.test(comment));
  const code = text.replace(COMMENT, " ");
  const written = wordsIn([...comments, ...(code.match(MESSAGE) ?? [])].join(" ").replace(/\\n|%\w/g, " "));
  const [file = [], ...symbol] = title.split(" > ").map(wordsIn);
  const name = symbol.flat();
  const heading = [...file.filter((word) => !name.includes(word)), ...name];
  if (continuesDefinition) return `${heading.join(" ")}: ${leading(written, LENGTH.continued)}`.trim();
  const prose = leading(written, LENGTH.described - LEAST_CODE);
  const others = [...new Set(wordsIn(code.replace(MESSAGE, " ")))].filter(
    (word) => word.length > 1 && !KEYWORDS.has(word),
  );
  return `${heading.join(" ")}: ${prose} ${leading(others, Math.min(LENGTH.bare, LENGTH.described - prose.length))}`.trim();
}
