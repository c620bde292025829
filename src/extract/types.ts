import type { Span } from "../chunk/types.ts";
import { ProbeError } from "../runtime/errors.ts";

export const FILE_TYPES = [
  "code",
  "markdown",
  "text",
  "pdf",
  "docx",
  "html",
  "xlsx",
  "pptx",
  "odt",
  "ods",
  "odp",
  "epub",
  "rtf",
  "eml",
] as const;
export type FileType = (typeof FILE_TYPES)[number];

/** Names that start with `list:` hold lists; all others hold strings. */
export type Metadata = Record<string, string | string[]>;

/** A file's text as probe indexes it and as `read` gives it. Lines end in "\n" alone. */
export interface Document {
  type: FileType;
  language: string | null;
  text: string;
  /** Chunk-sized spans that tile the text. None crosses a page. */
  spans: Span[];
  /** The offset at which each page begins. */
  pages?: number[];
  metadata: Metadata;
  /** What the user should know about how the file was read, such as a guessed encoding. */
  notice?: string;
}

/** The file cannot be indexed as it is. The message completes "FILE is skipped: …" and gives the cure, if there is one. */
export class UnreadableFile extends ProbeError {}

export const PASSWORD_PROTECTED = "it is password-protected; save an unlocked copy to index it";
