import type { Entry } from "../outline/headings.ts";
import { inOneLine, words } from "./lines.ts";

export interface Outline {
  files: { file: string; symbols: Entry[] }[];
  warnings: string[];
}

/** A member is indented under its owner. Where that is not the line above, the member names it. */
function lines(symbols: Entry[]): string[] {
  const open: string[] = [];
  return symbols.map(({ symbol, kind, start_line, end_line, signature, page }) => {
    const separator = kind === "heading" || kind === "key" ? " > " : ".";
    while (open.length > 0 && !symbol.startsWith(open.at(-1) + separator)) open.pop();
    const rest = symbol.slice(open.length > 0 ? (open.at(-1) + separator).length : 0);
    const owner = separator === "." ? rest.slice(0, Math.max(0, rest.lastIndexOf("."))) : "";
    const isOwnerShown = !owner || signature.includes(owner.replace(/.*\./, ""));
    const range = start_line === end_line ? `${start_line}` : `${start_line}-${end_line}`;
    const line = words(range, !isOwnerShown && `(${owner})`, signature, page !== undefined && `(page ${page})`);
    return "  ".repeat(open.push(symbol)) + line;
  });
}

export function outlineText({ files }: Outline, fileName = inOneLine): string {
  return files.flatMap(({ file, symbols }) => [fileName(file), ...lines(symbols)]).join("\n");
}
