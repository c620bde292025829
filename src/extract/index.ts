/** Bytes to a document. A format is one file here, one line in this table, and its extensions in formats.ts. */
import { formatOf } from "./formats.ts";
import { readMarkdown } from "./markdown.ts";
import { decodeAndRead, readText } from "./text.ts";
import type { Document } from "./types.ts";

/** Throws `UnreadableFile` if the file cannot be indexed as it is. */
export async function extract(path: string, bytes: Uint8Array): Promise<Document> {
  return decodeAndRead(bytes, path, formatOf(path) === "markdown" ? readMarkdown : readText);
}
