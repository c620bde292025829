/** Which format a file's name announces. Every refresh loads this module, so it imports no reader. */
import { extname } from "node:path";

const EXTENSIONS = [
  ["markdown", "md markdown mdown mkd mdx mdc qmd rmd"],
  ["rst", "rst"],
  ["asciidoc", "adoc asciidoc"],
  ["csv", "csv tsv"],
  ["json", "json jsonc json5 jsonl ndjson"],
  ["yaml", "yaml yml"],
  ["toml", "toml"],
  ["html", "html htm xhtml"],
  ["notebook", "ipynb"],
  ["pdf", "pdf"],
  ["docx", "docx docm dotx"],
] as const;

export type Format = (typeof EXTENSIONS)[number][0] | "plain";

const FORMATS = new Map<string, Format>(
  EXTENSIONS.flatMap(([format, names]) => names.split(" ").map((name) => [`.${name}`, format])),
);
const CONVERTED: Format[] = ["pdf", "docx", "html", "notebook"];

export const CMAP_FOLDER = "pdfjs-dist/cmaps";
/** Files and folders that the binary embeds for the readers. */
export const EXTRACT_ASSETS = [CMAP_FOLDER];

export function formatOf(path: string): Format {
  return FORMATS.get(extname(path).toLowerCase()) ?? "plain";
}

/** Whether a crafted file could make its reader run long or fill memory, so that it must be read under a cap. */
export function isHeavyFormat(path: string): boolean {
  return CONVERTED.includes(formatOf(path));
}

/** Whether the file is mostly not text (images, fonts, markup), so that the larger size limit applies. */
export function isDocumentFormat(path: string): boolean {
  return CONVERTED.includes(formatOf(path));
}
