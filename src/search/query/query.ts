/** What a query asks for. */
import type { Phrase } from "../../store/keywords.ts";
import { STOP_WORDS } from "../../text/stop-words.ts";
import { fold, isUnspaced, partsOf, spellOutSigns, termOf, wordsOf } from "../../text/terms.ts";

export interface Query {
  text: string;
  /** Its words that carry meaning, in order. Two characters of an unspaced script make one. */
  terms: Phrase[];
  /** Several words as one: `loadconfig`, for `load_config` and for "load config". */
  compounds: Phrase[];
  /** When the query is one name rather than a question, its last part: `send`, for `Session::send`. */
  name: string | undefined;
  /** Text to find in exactly this form, accents apart: what is quoted, and ids, versions and the like. */
  literals: string[];
  /** What is in double quotes. Every hit must hold each. */
  phrases: string[];
  wants: { reasons: boolean; tests: "yes" | "maybe" | "no"; examples: boolean; docs: boolean };
}

/** Far more than a question has. Anything longer is read as a report. */
const MOST_TERMS = 48;

const WANTS_TESTS =
  /^\W*(unit |integration )?tests?\b|\b(tests?|specs|test cases?) (for|of|that|covers?|covering|checks?)\b|\btested\b|(?<!\b(?:in|during|for|from) )\btests?\W*$/i;
const MENTIONS_TESTS = /\b[Tt]est|[a-z]Tests?\b|_test|\bspecs\b/;
const WANTS_REASONS = /^\W*why\b|\b(decisions?|decided?|rationale)\b/i;
const WANTS_EXAMPLES = /\b(examples?|samples?|demos?|benchmarks?)\b/i;
const WANTS_DOCS = /\b(how (do|can|should) (i|we|you)|how to|docs|documentation|guide|tutorial|readme)\b/i;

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

/** In a question, punctuation marks a literal only together with a digit: `ADR-0012` is one, `built-in` is not. */
function literalsOf(text: string, isOneToken: boolean): string[] {
  const quoted = [...text.matchAll(/"([^"]+)"|`([^`]+)`/g)].map((match) => (match[1] ?? match[2] ?? "").trim());
  const joined = text
    .split(/[\s"`]+/)
    .map((token) => token.replace(/^[(']|[?!.,;:)']{1,3}$/g, ""))
    .filter((token) => (isOneToken ? /\w[-.:_/+#(]/.test(token) : /\w[-.]\d/.test(token)));
  return [...quoted, ...joined].filter(Boolean).map(fold);
}

function unique(items: string[]): string[] {
  return [...new Set(items)].slice(0, MOST_TERMS);
}

export function analyse(text: string): Query {
  const plain = spellOutSigns(text);
  const tokens = plain.split(/[\s、。，]+/).filter(Boolean);
  const parts = tokens.flatMap(partsInOrder);
  const isOneToken = tokens.length === 1;
  const meaningful = parts.filter((part) => !STOP_WORDS.has(part));
  const words = wordsOf(plain).filter((word) => !isUnspaced(word));
  const wholes = words.map(partsOf).flatMap((pieces) => (pieces.length > 1 ? pieces.join("") : []));
  const joined = parts.slice(1).flatMap((part, index) => {
    const pair = [parts[index] ?? "", part];
    return pair.some((word) => STOP_WORDS.has(word) || isUnspaced(word)) ? [] : pair.join("");
  });
  return {
    text,
    terms: unique((isOneToken || meaningful.length === 0 ? parts : meaningful).map(termOf)),
    compounds: unique([...wholes, ...joined].map(termOf)),
    name: isOneToken ? words.at(-1) : undefined,
    literals: unique(literalsOf(text, isOneToken)),
    phrases: [...text.matchAll(/"([^"]*)"/g)].flatMap(([, phrase = ""]) => fold(phrase.trim()) || []),
    wants: {
      reasons: WANTS_REASONS.test(text),
      tests: WANTS_TESTS.test(text) ? "yes" : MENTIONS_TESTS.test(text) ? "maybe" : "no",
      examples: WANTS_EXAMPLES.test(text),
      docs: WANTS_DOCS.test(text) || WANTS_REASONS.test(text),
    },
  };
}
