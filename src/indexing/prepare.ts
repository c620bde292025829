/** From a file on disk to rows ready for the store. It touches no database, so it runs as well in a worker. */

import { locateChunks } from "../chunk/locate.ts";
import type { Span } from "../chunk/types.ts";
import { BINARY } from "../extract/decode.ts";
import { splitFrontMatter } from "../extract/front-matter.ts";
import { extract } from "../extract/index.ts";
import { type Document, UnreadableFile } from "../extract/types.ts";
import { byDefault, contentExclusion } from "../files/defaults.ts";
import { parseIngested } from "../files/ingested.ts";
import { whyUnreadable } from "../files/read.ts";
import { whyTooMuchText } from "../files/text-size.ts";
import { type FoundFile, INGESTED_FOLDER } from "../files/walk.ts";
import { codeOf, messageOf } from "../runtime/errors.ts";
import { POSITION_BITS } from "../store/chunk-id.ts";
import { packChunk } from "../store/chunks.ts";
import type { FileState, PackedFile } from "../store/files.ts";
import { packOutline } from "../store/outlines.ts";
import { embeddingKey } from "./embedded-text.ts";
import { readFound, skippedFile, unreadState } from "./file-state.ts";

/** `pages` ascend, as the spans do. */
function cutAtPages(spans: Span[], pages: number[]): Span[] {
  const pieces: Span[] = [];
  let page = 0;
  for (const span of spans) {
    let { start } = span;
    for (let end = pages[page]; end !== undefined && end < span.end; end = pages[++page]) {
      if (end > start) pieces.push({ ...span, start, end });
      start = Math.max(start, end);
    }
    pieces.push({ ...span, start });
  }
  return pieces;
}

async function documentOf(path: string, bytes: Buffer): Promise<Document & { source?: string }> {
  const ingested = path.startsWith(`${INGESTED_FOLDER}/`) && parseIngested(bytes.toString());
  if (!ingested) return extract(path, bytes);
  const document = await extract(path, Buffer.from(ingested.text));
  return {
    ...document,
    source: ingested.source,
    spans: cutAtPages(document.spans, ingested.pages ?? []),
    pages: ingested.pages,
    // Its own tags were found when it was ingested. In a converted sheet or PDF, "#N/A" is none.
    metadata: { ...splitFrontMatter(document.text).metadata, ...ingested.metadata },
  };
}

export function pack(state: FileState, document: Document & { source?: string }): PackedFile {
  if (document.spans.length > 2 ** POSITION_BITS)
    throw new UnreadableFile("it has more than a million sections; split it into several files");
  const chunks = locateChunks(document.text, document.spans, document.pages).map((chunk) => {
    const labels = {
      line: chunk.line,
      offset: chunk.offset,
      page: chunk.page ?? null,
      symbol: chunk.symbol?.toWellFormed() || null,
      header_path: chunk.headerPath?.toWellFormed() || null,
      defines: chunk.defines?.join("\n").toWellFormed() || null,
      context: chunk.context?.toWellFormed() || null,
    };
    return packChunk(state.path, labels, chunk.text, embeddingKey(state.path, labels, chunk.text));
  });
  const outline = packOutline(
    document.text,
    document.spans.flatMap((span) => span.definitions ?? []),
  );
  const metadata = Object.keys(document.metadata).length > 0 ? JSON.stringify(document.metadata) : null;
  const { type, language, source = null, notice = null } = document;
  return { ...state, skipped: null, type, language, source, notice, own_metadata: metadata, metadata, chunks, outline };
}

/** Never throws: a file that cannot be indexed comes back as skipped, with the reason. */
export async function prepareFile(root: string, file: FoundFile): Promise<PackedFile> {
  let state = unreadState(file, "retry");
  try {
    const read = readFound(root, file);
    state = read.state;
    const excess = whyTooMuchText(file, read.bytes);
    if (excess) return skippedFile(state, excess);
    const document = await documentOf(file.path, read.bytes);
    const reason = file.wanted ? undefined : contentExclusion(document.text, document.type === "code");
    return reason ? skippedFile(state, byDefault(reason), false) : pack(state, document);
  } catch (error) {
    if (error instanceof UnreadableFile) return skippedFile(state, error.message, error.message !== BINARY.unreadable);
    if (state.hash) return skippedFile(state, `could not be parsed: ${messageOf(error)}`);
    return skippedFile(codeOf(error) === "EACCES" ? unreadState(file, "settled") : state, whyUnreadable(error));
  }
}
