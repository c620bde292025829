/** Whole texts, for work that reads every file. Unpacking them takes far longer than searching them, so some are kept. */

import { generationOf } from "./catalog.ts";
import { textOfFile } from "./chunks.ts";
import type { FileRow } from "./files.ts";
import type { Store } from "./store.ts";

export type ListedFile = Pick<FileRow, "id" | "path" | "hash" | "type">;

const MOST_KEPT_CHARACTERS = 64 * 2 ** 20;
const KEPT_MS = 10 * 60 * 1000;

interface Kept {
  stamp: number;
  files: ListedFile[];
  texts: Map<string, string>;
  size: number;
}

const kept = new WeakMap<Store, Kept>();
const timers = new WeakMap<Store, Timer>();

function keyOf({ path, hash }: ListedFile): string {
  return `${hash} ${path}`;
}

/** The indexed files by path, and a function that gives the text of one. Call both inside `store.read`. */
export function indexedTexts(store: Store): { files: ListedFile[]; textOf(file: ListedFile): string } {
  const stamp = generationOf(store);
  let own = kept.get(store);
  if (own?.stamp !== stamp) {
    const files = store.db
      .query<ListedFile, []>("SELECT id, path, hash, type FROM files WHERE skipped IS NULL ORDER BY path")
      .all();
    const current = new Set(own ? files.map(keyOf) : []);
    const texts = new Map(own?.texts.entries().filter(([key]) => current.has(key)));
    own = { stamp, files, texts, size: texts.values().reduce((sum, text) => sum + text.length, 0) };
    kept.set(store, own);
  }
  clearTimeout(timers.get(store));
  timers.set(store, setTimeout(() => kept.delete(store), KEPT_MS).unref());
  const held = own;
  return {
    files: held.files,
    textOf(file) {
      const known = held.texts.get(keyOf(file));
      if (known !== undefined) return known;
      const text = textOfFile(store, file.id);
      // A migrated file has no hash until it is read again.
      if (file.hash && held.size + text.length <= MOST_KEPT_CHARACTERS) {
        held.texts.set(keyOf(file), text);
        held.size += text.length;
      }
      return text;
    },
  };
}
