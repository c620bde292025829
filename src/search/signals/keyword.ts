/** What the query's words say about each candidate. weights.ts says what each signal is for. */
import { nameAndFolders } from "../../files/role.ts";
import { remembering } from "../../runtime/remember.ts";
import { definedNames } from "../../store/chunks.ts";
import { nameTerm, termsOf, unqualified, wordsOf } from "../../text/terms.ts";
import type { Candidate, Evidence } from "../candidates/candidates.ts";
import { occurs, shareOf } from "../candidates/terms.ts";
import type { Query } from "../query/query.ts";
import type { KeywordSignal } from "../rank/weights.ts";

const SHORTEST_ABBREVIATION = 3;

/** A folder holds many files, so naming it counts as one word of a usual question, however short the query is. */
const USUAL_TERMS = 5;

/** A server meets the same paths and symbols in search after search. */
const MOST_REMEMBERED = 10_000;

const termsOfSymbol = remembering(MOST_REMEMBERED, (symbol) => termsOf(unqualified(symbol)));
const termsOfPath = remembering(MOST_REMEMBERED, (path) => {
  const { name, folders } = nameAndFolders(path);
  return { parts: termsOf(name), whole: nameTerm(name), folderTerms: termsOf(folders) };
});

/** File names abbreviate: `auth` stands for authentication, and `config` for configuration. */
function abbreviates(a: string, b: string): boolean {
  return a === b || (Math.min(a.length, b.length) >= SHORTEST_ABBREVIATION && (a.startsWith(b) || b.startsWith(a)));
}

/** The qualified name under which the chunk defines what a one-name query asks for, if it does. */
export function askedDefinition({ chunk }: Pick<Candidate, "chunk">, { name }: Query): string | undefined {
  if (name === undefined || !chunk.defines?.includes(name)) return undefined;
  return definedNames(chunk).find((defined) => wordsOf(unqualified(defined)).at(-1) === name);
}

export function keywordSignals({
  query,
  terms: allTerms,
  candidates,
}: Evidence): (candidate: Candidate) => Record<KeywordSignal, number> {
  const terms = allTerms.filter(occurs);
  const asked = [...query.terms, ...query.compounds];

  function ofFile(path: string, matches: Candidate[]) {
    const { parts, whole, folderTerms } = termsOfPath(path);
    const spelled = parts.filter((part) => asked.some((term) => abbreviates(term, part)));
    return {
      file_matches: Math.log1p(matches.reduce((sum, { bm25 }) => sum + bm25 ** 2, 0)) / 2,
      file_name: shareOf(
        terms,
        ({ phrase }) =>
          parts.some((part) => abbreviates(part, phrase)) ||
          (phrase.length > SHORTEST_ABBREVIATION && whole.includes(phrase)),
      ),
      whole_file_name: asked.includes(whole) ? 1 : spelled.length / (parts.length || 1),
      folder:
        terms.filter(({ phrase }) => folderTerms.includes(phrase)).length / Math.max(allTerms.length, USUAL_TERMS),
    };
  }
  const byFile = new Map(
    [...Map.groupBy(candidates, ({ file }) => file)].map(([file, own]) => [file, ofFile(file.path, own)]),
  );

  return (candidate) => {
    const { chunk, file, bm25, coverage } = candidate;
    const parts = chunk.symbol ? termsOfSymbol(chunk.symbol) : [];
    const { file_matches, file_name, whole_file_name, folder } = byFile.get(file) ?? ofFile(file.path, [candidate]);
    return {
      bm25,
      definition: askedDefinition(candidate, query) ? 1 : 0,
      // The extra part in the divisor makes a match of three words worth more than one of a single word.
      symbol: parts.filter((part) => asked.includes(part)).length / (parts.length + 1),
      coverage: file.type === "code" ? 0 : coverage ** 2,
      file_matches,
      file_name,
      whole_file_name,
      folder,
      message: (candidate.message?.length ?? 0) / query.text.length,
    };
  };
}
