import { nameTerm, tokenize, unqualified } from "../text/terms.ts";
import { chunkRange } from "./chunk-id.ts";
import type { Store } from "./store.ts";

/** What is known about a chunk besides its text. */
export interface ChunkLabels {
  line: number;
  offset: number;
  page: number | null;
  symbol: string | null;
  header_path: string | null;
  /** Qualified names, one a line. */
  defines: string | null;
  context: string | null;
}

export interface ChunkRow extends ChunkLabels {
  id: number;
  key: number;
  /** Compressed: see `textOf`. */
  text: Uint8Array<ArrayBuffer>;
}

type KeywordColumns = [body: string, compounds: string, names: string, defined: string, path: string];

/** A chunk ready to insert. Making one needs no database, so workers can do it. */
export interface PackedChunk extends Omit<ChunkRow, "id"> {
  keywords: KeywordColumns;
}

export function definedNames(chunk: Pick<ChunkLabels, "defines">): string[] {
  return chunk.defines?.split("\n") ?? [];
}

function keywordColumns(path: string, chunk: ChunkLabels, text: string): KeywordColumns {
  const body = tokenize(text);
  const names = tokenize([chunk.symbol, chunk.header_path, chunk.context].join(" "));
  const defined = definedNames(chunk).map((name) => nameTerm(unqualified(name)));
  const place = tokenize(path);
  return [
    body.terms,
    body.compounds,
    `${names.terms} ${names.compounds}`,
    defined.join(" "),
    `${place.terms} ${place.compounds}`,
  ];
}

export function packChunk(path: string, labels: ChunkLabels, text: string, key: number): PackedChunk {
  const compressed = Bun.deflateSync(text, { library: "libdeflate", level: 3 });
  return { ...labels, key, text: compressed, keywords: keywordColumns(path, labels, text) };
}

export function textOf(chunk: Pick<ChunkRow, "text">): string {
  try {
    return Buffer.from(Bun.inflateSync(chunk.text)).toString();
  } catch (cause) {
    throw Object.assign(new Error("A chunk's text is damaged", { cause }), { code: "SQLITE_CORRUPT" });
  }
}

export function getChunks(store: Store, ids: number[]): ChunkRow[] {
  return store.db
    .query<ChunkRow, [string]>(
      "SELECT chunks.* FROM json_each(?) AS wanted CROSS JOIN chunks ON chunks.id = wanted.value",
    )
    .all(JSON.stringify(ids));
}

export function chunksOfFile(store: Store, file: number): ChunkRow[] {
  return store.db
    .query<ChunkRow, [number, number]>("SELECT * FROM chunks WHERE id BETWEEN ? AND ? ORDER BY id")
    .all(...chunkRange(file));
}

/** The file's whole text, as indexed. */
export function textOfFile(store: Store, file: number): string {
  return chunksOfFile(store, file).map(textOf).join("");
}

/** The qualified name of every definition in the index. This reads every chunk. */
export function allDefinedNames(store: Store): Set<string> {
  const names = new Set<string>();
  const rows = store.db.query<{ defines: string }, []>("SELECT defines FROM chunks WHERE defines NOT NULL");
  for (const row of rows.iterate()) for (const name of definedNames(row)) names.add(name);
  return names;
}

export function insertChunks(store: Store, file: number, chunks: PackedChunk[]): void {
  const add = store.db.query("INSERT INTO chunks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
  let [id] = chunkRange(file);
  for (const c of chunks)
    add.run(id++, c.key, c.line, c.offset, c.page, c.symbol, c.header_path, c.defines, c.context, c.text);
}

export function insertKeywords(store: Store, file: number, chunks: PackedChunk[]): void {
  const add = store.db.query(
    "INSERT INTO keywords (rowid, body, compounds, names, defined, path) VALUES (?, ?, ?, ?, ?, ?)",
  );
  let [id] = chunkRange(file);
  for (const chunk of chunks) add.run(id++, ...chunk.keywords);
}

/** FTS5 keeps no copy of a row, so it is told the row's terms again. That keeps BM25's statistics exact. */
export function deleteKeywords(store: Store, file: number, path: string): void {
  const drop = store.db.query(
    "INSERT INTO keywords (keywords, rowid, body, compounds, names, defined, path) VALUES ('delete', ?, ?, ?, ?, ?, ?)",
  );
  for (const chunk of chunksOfFile(store, file)) drop.run(chunk.id, ...keywordColumns(path, chunk, textOf(chunk)));
}

export function deleteChunks(store: Store, file: number): void {
  store.db.query("DELETE FROM chunks WHERE id BETWEEN ? AND ?").run(...chunkRange(file));
}
