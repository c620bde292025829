/** What a model is shown of a chunk. */

import { languageOf } from "../chunk/languages.ts";
import { nameAndFolders } from "../files/role.ts";
import { embeddingIdentity } from "../models/identity.ts";
import type { Embedder } from "../models/types.ts";
import type { ChunkRow } from "../store/chunks.ts";
import { type ChunkLabels, textOf } from "../store/chunks.ts";
import { plainWords } from "../text/terms.ts";
import { digestOf } from "./digest.ts";

const BUILT_IN = embeddingIdentity({ name: "local" });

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

/**
 * Small sentence models know words, not syntax: code as plain words means more to them, in far fewer tokens. The
 * built-in one is shown only a digest of a source file's chunk.
 */
export function embeddedText(file: { path: string; type: string | null }, chunk: ChunkRow, embedder: Embedder): string {
  const text = textOf(chunk).trim();
  const title = heading(file.path, chunk);
  if (!embedder.plainWords || file.type !== "code") return `${title}\n${text}`;
  const isDigested = embedder.identity === BUILT_IN && languageOf(file.path, "") !== null;
  const continues = chunk.symbol !== null && chunk.defines === null;
  return isDigested ? digestOf(title, text, continues) : `${plainWords(title)}: ${plainWords(text)}`;
}
