/** What a model is shown of a chunk. */

import { nameAndFolders } from "../files/role.ts";
import type { ChunkRow } from "../store/chunks.ts";
import { type ChunkLabels, textOf } from "../store/chunks.ts";
import { plainWords } from "../text/terms.ts";

/** It has the file's name without its folders, so that moving a file embeds nothing. */
function heading(path: string, chunk: ChunkLabels): string {
  return [path.startsWith(".probe/") ? "" : nameAndFolders(path).name, chunk.symbol, chunk.header_path, chunk.context]
    .filter(Boolean)
    .join(" > ");
}

/** Equal for chunks that embed alike. It has 53 bits, the most that a number holds. */
export function embeddingKey(path: string, chunk: ChunkLabels, text: string): number {
  return Number(Bun.hash.xxHash64(`${heading(path, chunk)}\n${text.trim()}`) >> 11n);
}

/** Small sentence models know words, not syntax. Code as plain words means more to them, in far fewer tokens. */
export function embeddedText(file: { path: string; type: string }, chunk: ChunkRow, asPlainWords: boolean): string {
  const text = textOf(chunk).trim();
  const title = heading(file.path, chunk);
  return asPlainWords && file.type === "code" ? `${plainWords(title)}: ${plainWords(text)}` : `${title}\n${text}`;
}
