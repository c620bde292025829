import { SIGNS_SPELLED_OUT, termsOf } from "../text/terms.ts";
import { fileOf } from "./chunk-id.ts";
import { definitionTerm } from "./chunks.ts";
import { type FileRow, getFiles } from "./files.ts";
import type { Store } from "./store.ts";

/** Terms that must stand side by side, separated by spaces. Usually just one. */
export type Phrase = string;

/** Quoting makes FTS5 take anything as text. */
function quote(phrase: Phrase): string {
  return `"${phrase.replaceAll('"', " ")}"`;
}

function anyOf(phrases: Phrase[]): string {
  return phrases.map(quote).join(" OR ");
}

function chunksMatching(store: Store, expression: string): number[] {
  // One string crosses from SQLite several times faster than a row for each match.
  const row = store.db
    .query<{ ids: string }, [string]>("SELECT json_group_array(rowid) AS ids FROM keywords WHERE keywords MATCH ?")
    .get(expression);
  return JSON.parse(row?.ids ?? "[]");
}

/** The ids of the chunks that hold the phrase, ascending. */
export function chunksWith(store: Store, phrase: Phrase): number[] {
  return chunksMatching(store, quote(phrase));
}

/** Of those, the ones that also hold one of the others. */
export function chunksWithAny(store: Store, phrase: Phrase, others: Phrase[]): number[] {
  return chunksMatching(store, `${quote(phrase)} AND (${anyOf(others)})`);
}

/** The id of a chunk for each time that it holds the term, ascending. */
export function occurrencesOf(store: Store, term: string): number[] {
  const row = store.db
    .query<{ ids: string }, [string]>("SELECT json_group_array(doc) AS ids FROM occurrences WHERE term = ?")
    .get(term);
  return JSON.parse(row?.ids ?? "[]");
}

export function countChunksWith(store: Store, term: string): number {
  return store.db.query<{ doc: number }, [string]>("SELECT doc FROM vocabulary WHERE term = ?").get(term)?.doc ?? 0;
}

/** Those of the terms that some chunk holds. */
export function knownTerms(store: Store, terms: string[]): string[] {
  const query = "SELECT value FROM json_each(?) WHERE EXISTS (SELECT 1 FROM occurrences WHERE term = value)";
  return store.db.query(query).values(JSON.stringify(terms)).flat().map(String);
}

export function termsStartingWith(store: Store, prefix: string): string[] {
  const query = "SELECT term FROM vocabulary WHERE term >= ?1 AND term < ?1 || '{'";
  return store.db.query(query).values(prefix).flat().map(String);
}

function filesOf(store: Store, chunks: number[]): FileRow[] {
  return getFiles(store, [...new Set(chunks.map(fileOf))]);
}

/** Every file that defines the name, and some that define one spelled much like it. */
export function filesDefining(store: Store, name: string): FileRow[] {
  return filesOf(store, chunksWith(store, definitionTerm(name)));
}

/** Every file whose text holds the identifier, and some that hold only its words. */
export function filesMentioning(store: Store, identifier: string): FileRow[] {
  // `c++` in a program is the variable c.
  const signed = Object.entries(SIGNS_SPELLED_OUT).filter(([name]) => name[0] === identifier.toLowerCase());
  const phrases = [identifier, ...signed.map(([, word]) => word)].map((text) => termsOf(text).join(" "));
  return filesOf(store, chunksMatching(store, anyOf(phrases)));
}
