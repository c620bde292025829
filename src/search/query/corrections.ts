/** Corrects a query's misspelt words and names from the index's own vocabulary. */
import { type Catalog, catalogOf } from "../../store/catalog.ts";
import { getChunks, textOf } from "../../store/chunks.ts";
import { knownTerms, termsStartingWith } from "../../store/keywords.ts";
import type { Store } from "../../store/store.ts";
import { editDistance, isEnglish, oneEditAway } from "../../text/spelling.ts";
import { STOP_WORDS } from "../../text/stop-words.ts";
import { partsOf, termOf, wordsOf } from "../../text/terms.ts";

/** In a shorter word, one edit makes too many others. */
const SHORTEST = { word: 4, name: 6, forTwoEdits: 8 };
/** A longer run of letters is an id or a hash. */
const LONGEST = { word: 24, name: 40 };
/** Each costs a few milliseconds, and a query with more is about something else. */
const MOST_TRIED = 3;
const MOST_TERMS_READ = 6;

/** How the project writes the words, and the parts of words, that have this term. */
function writtenForms(store: Store, catalog: Catalog, term: string): string[] {
  const holders = Array.from(catalog.postings(term, false).chunks);
  const sample = holders.filter((_, at) => at % Math.ceil(holders.length / 8) === 0);
  const words = getChunks(
    store,
    sample.map((chunk) => catalog.idOf(chunk)),
  ).flatMap((chunk) => wordsOf(`${chunk.symbol ?? ""} ${textOf(chunk)}`));
  const forms = [...new Set(words)].flatMap((word) => [word, ...partsOf(word)]);
  return forms.filter((form) => form[0]?.toLowerCase() === term[0] && termOf(lettersOf(form)) === term);
}

function lettersOf(word: string): string {
  return partsOf(word).join("");
}

/** The closest word that the project has, and of those the commonest. People seldom get the first letter wrong. */
function closestWord(
  store: Store,
  catalog: Catalog,
  word: string,
  accepts: (form: string) => boolean,
): string | undefined {
  const typed = lettersOf(word);
  const mostEdits = typed.length >= SHORTEST.forTwoEdits ? 2 : 1;
  const keepsStart = (other: string) => other[0] === typed[0] || (other[0] === typed[1] && other[1] === typed[0]);
  let terms = knownTerms(store, [...new Set(oneEditAway(typed).filter(keepsStart).map(termOf))]);
  if (terms.length === 0 && mostEdits === 2) {
    const isNear = (term: string) =>
      term.length > typed.length - 6 && editDistance(term, typed.slice(0, term.length + 1)) <= 2;
    terms = termsStartingWith(store, typed.slice(0, 3)).filter(isNear);
    terms.sort((a, b) => b.length - a.length).splice(MOST_TERMS_READ);
  }
  const forms = terms
    .sort((a, b) => catalog.frequency(b) - catalog.frequency(a))
    .slice(0, MOST_TERMS_READ)
    .flatMap((term) => writtenForms(store, catalog, term))
    .map((form) => ({ form, edits: editDistance(typed, lettersOf(form)) }))
    .filter(({ form, edits }) => edits <= mostEdits && accepts(form));
  return forms.sort((a, b) => a.edits - b.edits)[0]?.form;
}

function inCaseOf(typed: string, word: string): string {
  if (typed === typed.toUpperCase()) return word.toUpperCase();
  return /^[A-Z]/.test(typed) ? word.charAt(0).toUpperCase() + word.slice(1) : word;
}

/** Each misspelt word of the text with what the project has instead. Call inside `store.read`. */
export function correctionsFor(store: Store, text: string): Record<string, string> {
  const catalog = catalogOf(store);
  const isAbsent = (word: string) => knownTerms(store, [termOf(lettersOf(word))]).length === 0;
  const isMisspelt = (part: string, shortest: number) =>
    part.length >= shortest && /^[a-z]+$/.test(part) && !STOP_WORDS.has(part) && isAbsent(part) && !isEnglish(part);

  function correctWord(word: string): string | undefined {
    const form = closestWord(store, catalog, word, () => true);
    return form && (partsOf(form).length > 1 ? form : inCaseOf(word, form.toLowerCase()));
  }

  /** A name with a mistake is first taken for another whole name. `get_user` is no mistake for `set_user`, though. */
  function correctName(name: string): string | undefined {
    const parts = partsOf(name);
    const keepsParts = (form: string) =>
      partsOf(form).length === parts.length &&
      partsOf(form).every(
        (part, at) => part === parts[at] || (/^[a-z]+$/.test(parts[at] ?? "") && !isEnglish(parts[at] ?? "")),
      );
    const whole = closestWord(store, catalog, name, keepsParts);
    const wrong = parts.find((part) => isMisspelt(part, SHORTEST.word + 1));
    const right = !whole && wrong && correctWord(wrong);
    return right ? name.replace(new RegExp(wrong, "i"), (typed) => inCaseOf(typed, right.toLowerCase())) : whole;
  }

  // What is quoted is wanted as it is.
  const words = [
    ...new Set(text.replace(/"[^"]*"/g, " ").match(/(?<![\w\u00c0-\u1fff])[A-Za-z_]\w+(?![\w\u00c0-\u1fff'’])/g)),
  ];
  const suspects = words.filter((word) => {
    const parts = partsOf(word);
    if (word.length > LONGEST[parts.length > 1 ? "name" : "word"]) return false;
    // Short capitals are an acronym.
    if (parts.length === 1) return isMisspelt(parts[0] ?? "", SHORTEST.word + (word === word.toUpperCase() ? 2 : 0));
    return (
      word.length >= SHORTEST.name && isAbsent(word) && parts.some((part) => /^[a-z]{2}/.test(part) && !isEnglish(part))
    );
  });
  return Object.fromEntries(
    suspects.slice(0, MOST_TRIED).flatMap((word) => {
      const corrected = partsOf(word).length > 1 ? correctName(word) : correctWord(word);
      return corrected ? [[word, corrected]] : [];
    }),
  );
}

export function applyCorrections(text: string, corrections: Record<string, string>): string {
  return text.replace(/\w+/g, (word) => (Object.hasOwn(corrections, word) ? (corrections[word] ?? word) : word));
}
