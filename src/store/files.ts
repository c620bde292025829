import { extname } from "node:path";
import {
  deleteChunks,
  deleteKeywords,
  insertChunks,
  insertKeywords,
  insertLengths,
  type PackedChunk,
} from "./chunks.ts";
import { linkKnownVectors, unlinkVectors } from "./embeddings.ts";
import { insertOutline } from "./outlines.ts";
import type { Store } from "./store.ts";

/** Enough to tell whether a file has changed. */
export interface FileState {
  path: string;
  /** Its size and times when it was read, marked if they were too recent to trust. */
  stamp: string;
  hash: string;
  modified: string;
}

interface FileFacts extends FileState {
  /** Why its content cannot be indexed. */
  skipped: string | null;
  type: string | null;
  language: string | null;
  /** The id of ingested text. */
  source: string | null;
  notice: string | null;
  /** JSON: the document's own metadata. */
  own_metadata: string | null;
  /** JSON: that, together with what the settings' rules give it. */
  metadata: string | null;
}

export interface FileRow extends FileFacts {
  id: number;
  extension: string;
  chunks: number;
}

export interface PackedFile extends FileFacts {
  chunks: PackedChunk[];
  /** Its definitions: see `packOutline`. */
  outline?: Uint8Array;
  /** It is skipped because something went wrong, rather than for being binary, secret or generated. */
  isFailure?: boolean;
}

export function getFile(store: Store, path: string): FileRow | null {
  return store.db.query<FileRow, [string]>("SELECT * FROM files WHERE path = ?").get(path);
}

export function getFiles(store: Store, ids: number[]): FileRow[] {
  return store.db
    .query<FileRow, [string]>("SELECT files.* FROM json_each(?) AS wanted CROSS JOIN files ON files.id = wanted.value")
    .all(JSON.stringify(ids));
}

/** Indexed and skipped files, by path. */
export function allFiles(store: Store): FileRow[] {
  return store.db.query<FileRow, []>("SELECT * FROM files ORDER BY path").all();
}

export function countByType(store: Store): Record<string, number> {
  const rows = store.db
    .query<{ type: string; count: number }, []>(
      "SELECT type, count(*) AS count FROM files WHERE skipped IS NULL GROUP BY type",
    )
    .all();
  return Object.fromEntries(rows.map(({ type, count }) => [type, count]));
}

/** The stamps of the files at or below these paths, or of all files. */
export function stampsBelow(store: Store, paths?: string[]): Map<string, string> {
  type Row = Pick<FileState, "path" | "stamp">;
  // "0" is the character after "/".
  const below = "SELECT path, stamp FROM files WHERE path = ?1 OR (path > ?1 || '/' AND path < ?1 || '0')";
  const rows = paths
    ? paths.flatMap((path) => store.db.query<Row, [string]>(below).all(path))
    : store.db.query<Row, []>("SELECT path, stamp FROM files").all();
  const stamps = new Map<string, string>();
  for (const row of rows) stamps.set(row.path, row.stamp);
  return stamps;
}

/**
 * Removes files and adds or replaces others in one transaction, and gives the rows that went.
 * FTS5 writes a segment whenever another table's statement or a lower id comes between its rows, hence the passes.
 */
export function replaceFiles(store: Store, gone: string[], files: PackedFile[]): FileRow[] {
  const add = store.db.query(
    `INSERT INTO files VALUES (NULL, $path, $stamp, $hash, $modified, $skipped, $type, $language, $extension, $source,
      $notice, $chunks, $own_metadata, $metadata)`,
  );
  return store.write(() => {
    const old = [...gone, ...files.map(({ path }) => path)]
      .flatMap((path) => getFile(store, path) ?? [])
      .sort((a, b) => a.id - b.id);
    for (const { id, path } of old) deleteKeywords(store, id, path);
    for (const { id } of old) {
      unlinkVectors(store, id);
      deleteChunks(store, id);
      store.db.query("DELETE FROM files WHERE id = ?").run(id);
    }
    const added = files.map(({ chunks, outline, isFailure: _, ...facts }) => {
      const extension = extname(facts.path).slice(1).toLowerCase();
      const id = Number(add.run({ ...facts, extension, chunks: chunks.length }).lastInsertRowid);
      insertChunks(store, id, chunks);
      if (!facts.skipped) insertLengths(store, id, chunks);
      if (outline) insertOutline(store, id, outline);
      linkKnownVectors(store, id);
      return { id, chunks };
    });
    for (const { id, chunks } of added) insertKeywords(store, id, chunks);
    return old;
  });
}

/** Records a new stamp for content that has not changed. */
export function restampFile(store: Store, { path, stamp, hash, modified }: FileState): void {
  store.db
    .query("UPDATE files SET stamp = ?, modified = ? WHERE path = ? AND hash = ?")
    .run(stamp, modified, path, hash);
}

export function setFileMetadata(store: Store, id: number, metadata: string | null): void {
  store.db.query("UPDATE files SET metadata = ? WHERE id = ?").run(metadata, id);
}
