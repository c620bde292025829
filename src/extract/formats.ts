/** Which format a file's name announces. Every refresh loads this module, so it imports no reader. */
import { extname } from "node:path";

/** Documents that no reader takes: what they are, and what to save them as. */
const UNREAD = [
  ["doc", "an old Word document", ".docx"],
  ["xls xlt", "an old Excel workbook", ".xlsx"],
  ["xlsb", "a binary Excel workbook", ".xlsx"],
  ["ppt pps", "an old PowerPoint presentation", ".pptx"],
  ["msg", "an Outlook message", ".eml"],
  ["pst ost", "an Outlook mailbox", ".mbox or .eml"],
  ["pages", "a Pages document", ".docx"],
  ["numbers", "a Numbers spreadsheet", ".xlsx"],
  ["wpd wps", "a WordPerfect or Works document", ".docx"],
  ["one", "a OneNote section", ".docx or .pdf"],
  ["mobi azw azw3", "a Kindle book", ".epub"],
  ["odg vsd vsdx", "a drawing", ".pdf"],
  ["xps oxps djvu", "a document of fixed pages", ".pdf"],
] as const;

const EXTENSIONS = [
  ["markdown", "md markdown mdown mkd mdx mdc qmd rmd"],
  ["rst", "rst"],
  ["asciidoc", "adoc asciidoc"],
  ["org", "org"],
  ["latex", "tex latex ltx"],
  ["csv", "csv tsv"],
  ["json", "json jsonc json5 jsonl ndjson"],
  ["yaml", "yaml yml"],
  ["toml", "toml"],
  ["html", "html htm xhtml"],
  ["notebook", "ipynb"],
  ["pdf", "pdf"],
  ["docx", "docx docm dotx dotm"],
  ["xlsx", "xlsx xlsm xltx xltm"],
  ["pptx", "pptx pptm ppsx potx"],
  ["odt", "odt ott"],
  ["ods", "ods ots"],
  ["odp", "odp otp"],
  ["epub", "epub"],
  ["rtf", "rtf"],
  ["mail", "eml mbox mht mhtml"],
  ["unread", UNREAD.map(([names]) => names).join(" ")],
] as const;

export type Format = (typeof EXTENSIONS)[number][0] | "plain";

const FORMATS = new Map<string, Format>(
  EXTENSIONS.flatMap(([format, names]) => names.split(" ").map((name) => [`.${name}`, format])),
);
const BINARY: Format[] = ["pdf", "docx", "xlsx", "pptx", "odt", "ods", "odp", "epub"];
const CONVERTED: Format[] = [...BINARY, "rtf", "mail", "unread", "html", "notebook"];

export const CMAP_FOLDER = "pdfjs-dist/cmaps";
/** Files and folders that the binary embeds for the readers. */
export const EXTRACT_ASSETS = [CMAP_FOLDER];

export function formatOf(path: string): Format {
  return FORMATS.get(extname(path).toLowerCase()) ?? "plain";
}

/** Why a file of a format that is not read is skipped, and what to do about it. */
export function cureFor(path: string): string | undefined {
  const extension = extname(path).toLowerCase().slice(1);
  const [, kind, readable] = UNREAD.find(([names]) => names.split(" ").includes(extension)) ?? [];
  return kind && `it is ${kind} (.${extension}), which is not read; save it as ${readable}`;
}

/** Whether a crafted file could make its reader run long or fill memory, so that it must be read under a cap. */
export function isHeavyFormat(path: string): boolean {
  return CONVERTED.includes(formatOf(path));
}

/** Whether the file itself has no lines. */
export function isBinaryFormat(path: string): boolean {
  return BINARY.includes(formatOf(path));
}

/** Whether it is a note, into which editors paste images as base64. */
export function mayEmbedImages(path: string): boolean {
  return ["markdown", "rst", "asciidoc", "org"].includes(formatOf(path));
}

/** Whether the file is mostly not text (images, fonts, markup), so that the larger size limit applies. */
export function isDocumentFormat(path: string): boolean {
  return CONVERTED.includes(formatOf(path));
}
