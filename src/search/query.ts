/** What a query asks for. */
import type { Phrase } from "../store/keywords.ts";
import { fold, isUnspaced, partsOf, termOf, wordsOf } from "../store/terms.ts";
import { STOP_WORDS } from "./stop-words.ts";

export interface Query {
  text: string;
  /** Its words that carry meaning, in order. Two characters of an unspaced script make one. */
  terms: Phrase[];
  /** Several words as one: `loadconfig`, for `load_config` and for "load config". */
  compounds: Phrase[];
  /** Words written as code, such as `parseHeader` or `Session`, whose definitions are wanted. */
  names: string[];
  /** Text to find exactly, folded and in lower case: what is quoted, or held together by punctuation. */
  literals: string[];
  /** Whether it is one name rather than a question. */
  isSymbol: boolean;
  wants: { tests: boolean; examples: boolean; docs: boolean };
}

/** Far more than a question has. A pasted page is searched by its start. */
const MOST_TERMS = 48;

const WANTS_TESTS = /\b(tests?|tested|specs|unit.?tests?|test.?cases?)\b/i;
const WANTS_EXAMPLES = /\b(examples?|samples?|demos?|benchmarks?)\b/i;
const WANTS_DOCS =
  /^\s*why\b|\b(how (do|can|should) (i|we|you)|how to|docs|documentation|guide|tutorial|readme|decision|rationale|changelog)\b/i;

/** Unspaced scripts come as single characters, which are paired up with their neighbours. */
function partsInOrder(token: string): string[] {
  const words = wordsOf(token);
  return words.flatMap((word, index) => {
    if (!isUnspaced(word)) return partsOf(word);
    const next = words[index + 1] ?? "";
    if (isUnspaced(next)) return `${word} ${next}`;
    return isUnspaced(words[index - 1] ?? "") ? [] : word;
  });
}

function looksLikeCode(word: string, index: number): boolean {
  return partsOf(word).length > 1 || (index > 0 && /^[A-Z]/.test(word));
}

function literalsOf(text: string): string[] {
  const quoted = [...text.matchAll(/"([^"]+)"|`([^`]+)`/g)].map((match) => match[1] ?? match[2] ?? "");
  const joined = text
    .split(/[\s"`]+/)
    .map((token) => token.replace(/^[(']|[?!.,;:)']{1,3}$/g, ""))
    .filter((token) => /\w[-.:_/+#(]/.test(token));
  return [...quoted, ...joined].map((literal) => fold(literal).toLowerCase());
}

function unique(items: string[]): string[] {
  return [...new Set(items)].slice(0, MOST_TERMS);
}

export function analyse(text: string): Query {
  const tokens = text.split(/[\s、。，]+/).filter(Boolean);
  const parts = tokens.flatMap(partsInOrder);
  const isSymbol = tokens.length === 1;
  const meaningful = parts.filter((part) => !STOP_WORDS.has(part));
  const words = wordsOf(text).filter((word) => !isUnspaced(word));
  const wholes = words.map(partsOf).flatMap((pieces) => (pieces.length > 1 ? pieces.join("") : []));
  const joined = parts.slice(1).flatMap((part, index) => {
    const pair = [parts[index] ?? "", part];
    return pair.some((word) => STOP_WORDS.has(word) || isUnspaced(word)) ? [] : pair.join("");
  });
  return {
    text,
    terms: unique((isSymbol || meaningful.length === 0 ? parts : meaningful).map(termOf)),
    compounds: unique([...wholes, ...joined].map(termOf)),
    names: unique(isSymbol ? words.slice(-1) : words.filter(looksLikeCode)),
    literals: unique(literalsOf(text)),
    isSymbol,
    wants: { tests: WANTS_TESTS.test(text), examples: WANTS_EXAMPLES.test(text), docs: WANTS_DOCS.test(text) },
  };
}
