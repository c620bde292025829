import { remembering } from "../runtime/remember.ts";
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

/** A chunk's row in the keyword index. */
interface Keywords {
  terms: string;
  /** What BM25 takes for the chunk's length. */
  length: number;
}

/** A chunk ready to insert. Making one needs no database, so workers can do it. */
export interface PackedChunk extends Omit<ChunkRow, "id"> {
  keywords: Keywords;
}

export function definedNames(chunk: Pick<ChunkLabels, "defines">): string[] {
  return chunk.defines?.split("\n") ?? [];
}

/** The term that only the chunks have which define this unqualified name, or one that differs in case and separators. */
export function definitionTerm(name: string): string {
  return `=${nameTerm(name)}`;
}

const tokenizePath = remembering(1, tokenize);

/** The text and the path count once. The symbol, the headings and the defined names count twice, by standing twice. */
function keywordsOf(path: string, chunk: ChunkLabels, text: string): Keywords {
  const body = tokenize(text);
  const place = tokenizePath(path);
  const labels = tokenize([chunk.symbol, chunk.header_path, chunk.context].join(" "));
  const defined = definedNames(chunk).map((name) => definitionTerm(unqualified(name)));
  const names = `${labels.terms} ${labels.compounds} ${defined.join(" ").replaceAll("=", "")}`;
  return {
    terms: `${body.terms} ${body.compounds} ${names} ${names} ${place.terms} ${place.compounds} ${defined.join(" ")}`,
    length: body.count + place.count + labels.count + defined.length,
  };
}

export function packChunk(path: string, labels: ChunkLabels, text: string, key: number): PackedChunk {
  const compressed = Bun.deflateSync(text, { library: "libdeflate", level: 3 });
  return { ...labels, key, text: compressed, keywords: keywordsOf(path, labels, text) };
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

export function chunksOfFile(store: Pick<Store, "db">, file: number): ChunkRow[] {
  return store.db
    .query<ChunkRow, [number, number]>("SELECT * FROM chunks WHERE id BETWEEN ? AND ? ORDER BY id")
    .all(...chunkRange(file));
}

export function labelsOfFile(
  store: Store,
  file: number,
): Pick<ChunkLabels, "offset" | "line" | "page" | "header_path">[] {
  return store.db
    .query<ChunkLabels, [number, number]>(
      "SELECT offset, line, page, header_path FROM chunks WHERE id BETWEEN ? AND ? ORDER BY id",
    )
    .all(...chunkRange(file));
}

/** The chunks that hold these lines of a file. */
export function chunksOfLines(store: Store, file: number, firstLine: number, lastLine: number): ChunkRow[] {
  const [first, last] = chunkRange(file);
  // Lines ascend with ids, so the chunk to start from is found by halving.
  const lineAt = store.db.query<{ line: number }, [number]>("SELECT line FROM chunks WHERE id = ?");
  const end = store.db.query<{ id: number }, [number, number]>(
    "SELECT max(id) AS id FROM chunks WHERE id BETWEEN ? AND ?",
  );
  const lastAtOrBefore = (line: number, low: number, high: number) => {
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((lineAt.get(middle)?.line ?? 0) <= line) low = middle;
      else high = middle - 1;
    }
    return low;
  };
  const top = end.get(first, last)?.id ?? first;
  const from = lastAtOrBefore(firstLine, first, top);
  return store.db
    .query<ChunkRow, [number, number]>("SELECT * FROM chunks WHERE id BETWEEN ? AND ? ORDER BY id")
    .all(from, lastAtOrBefore(lastLine, from, top));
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

export function insertLengths(store: Pick<Store, "db">, file: number, chunks: Pick<PackedChunk, "keywords">[]): void {
  const lengths = Uint16Array.from(chunks, ({ keywords }) => Math.min(keywords.length, 0xffff));
  store.db.query("INSERT INTO lengths VALUES (?, ?)").run(file, new Uint8Array(lengths.buffer));
}

export function insertKeywords(store: Pick<Store, "db">, file: number, chunks: Pick<PackedChunk, "keywords">[]): void {
  const add = store.db.query("INSERT INTO keywords (rowid, terms) VALUES (?, ?)");
  let [id] = chunkRange(file);
  for (const { keywords } of chunks) add.run(id++, keywords.terms);
}

/** FTS5 keeps no copy of a row, so it is told the row's terms again. */
export function deleteKeywords(store: Store, file: number, path: string): void {
  const drop = store.db.query("INSERT INTO keywords (keywords, rowid, terms) VALUES ('delete', ?, ?)");
  for (const chunk of chunksOfFile(store, file)) drop.run(chunk.id, keywordsOf(path, chunk, textOf(chunk)).terms);
}

/** Fills an empty keyword index from the stored chunks. */
export function rebuildKeywords(store: Pick<Store, "db">): void {
  const files = store.db
    .query<{ id: number; path: string }, []>("SELECT id, path FROM files WHERE skipped IS NULL ORDER BY id")
    .all();
  const lengths = files.map(({ id, path }) => {
    const chunks = chunksOfFile(store, id).map((chunk) => ({ keywords: keywordsOf(path, chunk, textOf(chunk)) }));
    insertKeywords(store, id, chunks);
    return { id, chunks: chunks.map(({ keywords }) => ({ keywords: { ...keywords, terms: "" } })) };
  });
  for (const { id, chunks } of lengths) insertLengths(store, id, chunks);
}

export function deleteChunks(store: Store, file: number): void {
  store.db.query("DELETE FROM chunks WHERE id BETWEEN ? AND ?").run(...chunkRange(file));
}
