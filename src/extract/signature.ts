/** What a file's first bytes say it is, for the reason given when its name says otherwise. */
import type { Format } from "./formats.ts";
import { UnreadableFile } from "./types.ts";

const SIGNATURES: [RegExp, string][] = [
  [/^$/, "it is empty"],
  [/^%PDF-\d/, "it is a PDF; rename it to end in .pdf"],
  [/^PK/, "it is a ZIP archive; give it the extension of its real format, such as .docx or .xlsx"],
  [/^\xd0\xcf.\xe0/, "it is in an old Office format; save it as .docx, .xlsx or .pptx"],
  [/^\{\\rtf/, "it is RTF; rename it to end in .rtf"],
  [/^version \S+git-lfs/, "it is a Git LFS pointer; run `git lfs pull`"],
  [/^[^<]{0,20}<(?:!doctype html|html)/i, "it is a web page; download it again, or rename it to end in .html"],
];

/** Mail opens with lines of headers, of which one is among these. */
const MAIL =
  /^(?:From \S.*[\r\n]+)?(?:[!-9;-~]+:.*[\r\n]+(?:[ \t].*[\r\n]+)*)*?(?:from|to|subject|received|return-path|message-id|mime-version|content-type):/i;
const MAIL_HEAD_LENGTH = 65_536;

function headOf(bytes: Uint8Array, length: number): string {
  return Buffer.from(bytes.subarray(0, length)).toString("latin1");
}

export function isPdf(bytes: Uint8Array): boolean {
  return /^%PDF-\d\.\d\s/.test(headOf(bytes, 9));
}

/** A part that only one kind of archive has, or the media type with which it opens. */
const ARCHIVE_MARKS = Object.entries({
  "mimetypeapplication/epub": "epub",
  "opendocument.text": "odt",
  "opendocument.spreadsheet": "ods",
  "opendocument.presentation": "odp",
  "word/document": "docx",
  "ppt/presentation": "pptx",
  "xl/workbook": "xlsx",
});

/** For bytes that come without a name. */
export function guessExtension(bytes: Uint8Array): string {
  const head = headOf(bytes, 200);
  if (head.startsWith("%PDF-")) return "pdf";
  if (head.startsWith("{\\rtf")) return "rtf";
  const archive = head.startsWith("PK\x03\x04") ? Buffer.from(bytes) : undefined;
  const packed = ARCHIVE_MARKS.find(([mark]) => archive?.includes(mark))?.[1];
  return packed ?? (/^\s*<(!doctype html|html|head|body)\b/i.test(head) ? "html" : "md");
}

/** For the formats that are written as text. */
export function formatByContent(bytes: Uint8Array): Format | undefined {
  const head = headOf(bytes, MAIL_HEAD_LENGTH).replace(/^(?:\xef\xbb\xbf)?\s*/, "");
  if (head.startsWith("{\\rtf")) return "rtf";
  if (/^<(?:!doctype html|html|table)\b/i.test(head)) return "html";
  return MAIL.test(head) ? "mail" : undefined;
}

export function misnamed(bytes: Uint8Array, expected: string): UnreadableFile {
  const head = headOf(bytes, 64);
  const found = SIGNATURES.find(([signature]) => signature.test(head))?.[1];
  return new UnreadableFile(
    `it is not ${expected}${found ? `: ${found}` : "; give it the extension of its real format"}`,
  );
}
