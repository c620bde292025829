import { nameTerm, termsOf } from "../text/terms.ts";
import { fileOf } from "./chunk-id.ts";
import { type FileRow, getFiles } from "./files.ts";
import type { Store } from "./store.ts";

/** Terms that must stand side by side, separated by spaces. Usually just one. */
export type Phrase = string;

/** How much an occurrence counts in: the text, its whole identifiers, its symbol or headings, its definitions, its path. */
const COLUMN_WEIGHTS = "1, 1, 2, 2, 1";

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

/** The ids of the chunks with one of the phrases in their symbol, headings, definitions or path, ascending. */
export function chunksNamedBy(store: Store, phrases: Phrase[]): number[] {
  return chunksMatching(store, `{names defined path}: (${anyOf(phrases)})`);
}

/** The ids of the chunks that define this unqualified name, or one spelled much like it, ascending. */
export function chunksDefining(store: Store, name: string): number[] {
  return chunksMatching(store, `defined: ${quote(nameTerm(name))}`);
}

function filesOf(store: Store, chunks: number[]): FileRow[] {
  return getFiles(store, [...new Set(chunks.map(fileOf))]);
}

/** Every file that defines the name, and some that define one spelled much like it. */
export function filesDefining(store: Store, name: string): FileRow[] {
  return filesOf(store, chunksDefining(store, name));
}

/** Every file whose text holds the identifier, and some that hold only its words. */
export function filesMentioning(store: Store, identifier: string): FileRow[] {
  return filesOf(store, chunksMatching(store, `body: ${quote(termsOf(identifier).join(" "))}`));
}

/** The BM25 score of each of these chunks that has one of the phrases. */
export function bm25Scores(store: Store, phrases: Phrase[], chunks: number[]): [chunk: number, score: number][] {
  if (phrases.length === 0) return [];
  // The plus keeps SQLite from running the whole match again for each id.
  return store.db
    .query<{ id: number; score: number }, [string, string]>(
      `SELECT rowid AS id, -bm25(keywords, ${COLUMN_WEIGHTS}) AS score FROM keywords
       WHERE keywords MATCH ? AND +rowid IN (SELECT value FROM json_each(?))`,
    )
    .all(anyOf(phrases), JSON.stringify(chunks))
    .map(({ id, score }) => [id, score]);
}
