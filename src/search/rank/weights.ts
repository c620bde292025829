/** Every number that ranking is tuned by. docs/ranking.md has what each one is worth. */

/** Evidence from the query's words. Each signal is about 0 to 1, and they add up. */
export const KEYWORD_WEIGHTS = {
  /** BM25, against the best candidate's. */
  bm25: 1,
  /** The chunk defines the very name that is the query. */
  definition: 1.7,
  /** The query spells out the chunk's symbol. */
  symbol: 1,
  /** Prose that holds all of the query's rare words. Prose has no symbol to go by. */
  coverage: 0.7,
  /** The file has many good matches, so it is about the subject. */
  file_matches: 0.7,
  /** The query's rare words are in the file's name. */
  file_name: 1.5,
  /** The query spells out the whole of the file's name. */
  whole_file_name: 0.55,
  /** The query's words name the file's folders. */
  folder: 2.2,
  /** The query is a message, and the chunk has the string that made it. */
  message: 4,
};

/** Evidence from embeddings, as cosines. */
export const MEANING_WEIGHTS = {
  /** Of the chunk. */
  meaning: 1.3,
  /** Of the file's three closest chunks. */
  file_meaning: 1.7,
};

/** What the sum is multiplied by, for what a chunk is and what the query asks for. */
const PRIORS = {
  /** Tests repeat the words of the code that they test. Not applied when the query mentions tests. */
  test: 0.35,
  /** So do examples and benchmarks. */
  example: 0.55,
  /** Changelogs, licences, compatibility layers, declarations and data. */
  peripheral: 0.6,
  /** Docs use a question's words more than the code that answers it does. */
  docs: 0.65,
  /** "Tests for X". */
  wanted_tests: 1.7,
  /** "How do I X" and "why X". */
  wanted_docs: 1.6,
  /** "Why X", and a design document or decision record. */
  wanted_reasons: 1.35,
  /** The query has quoted text, an id or a version, and the chunk lacks that exact form. */
  inexact: 0.25,
  /** A lone line that was not asked for by name, such as a field or `module X`. */
  stub: 0.5,
};

/** What a chunk is multiplied by for each hit above it, so that ten hits show more than one place. */
const REPEATS = {
  /** From the same file. It fades for long documents, which hold many subjects. */
  same_file: 0.37,
  /** Docs after the first, while code competes with them and the query does not ask for docs. */
  more_docs: 0.55,
};

export const WEIGHTS = { ...KEYWORD_WEIGHTS, ...MEANING_WEIGHTS, ...PRIORS, ...REPEATS };

export type Weights = typeof WEIGHTS;
export type KeywordSignal = keyof typeof KEYWORD_WEIGHTS;
export type MeaningSignal = keyof typeof MEANING_WEIGHTS;
export type Prior = keyof typeof PRIORS;
