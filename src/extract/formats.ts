/** Which format a file's name announces. This module is loaded by every refresh, so it imports no reader. */
import { extname } from "node:path";

const EXTENSIONS = {
  markdown: ["md", "markdown", "mdown", "mkd", "mdx", "mdc", "qmd", "rmd"],
  pdf: ["pdf"],
  docx: ["docx", "docm", "dotx"],
  html: ["html", "htm", "xhtml"],
  notebook: ["ipynb"],
};

/** Files and folders that the binary embeds for the readers. */
export const EXTRACT_ASSETS = ["pdfjs-dist/cmaps"];

export function formatOf(path: string): string | undefined {
  const extension = extname(path).slice(1).toLowerCase();
  return Object.entries(EXTENSIONS).find(([, extensions]) => extensions.includes(extension))?.[0];
}

/** Whether a crafted file could make its reader run long or fill memory, so that it must be read under a cap. */
export function isHeavyFormat(path: string): boolean {
  return ["pdf", "docx", "html", "notebook"].includes(formatOf(path) ?? "");
}

/** Whether the file is mostly not text (images, fonts, markup), so that the larger size limit applies. */
export function isDocumentFormat(path: string): boolean {
  return isHeavyFormat(path);
}
