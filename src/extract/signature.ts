/** What a file's first bytes say it is, for the reason given when its name says otherwise. */
import { UnreadableFile } from "./types.ts";

const SIGNATURES: [RegExp, string][] = [
  [/^$/, "it is empty"],
  [/^%PDF-\d/, "it is a PDF; rename it to end in .pdf"],
  [/^PK/, "it is a ZIP archive; if it is a Word document, rename it to end in .docx"],
  [/^\xd0\xcf.\xe0/, "it is in an old Office format; save it as .docx"],
  [/^\{\\rtf/, "it is RTF; save it as .docx"],
  [/^version \S+git-lfs/, "it is a Git LFS pointer; run `git lfs pull`"],
  [/^[^<]{0,20}<(?:!doctype html|html)/i, "it is a web page; download it again, or rename it to end in .html"],
];

export function misnamed(bytes: Uint8Array, expected: string): UnreadableFile {
  const head = Buffer.from(bytes.subarray(0, 64)).toString("latin1");
  const found = SIGNATURES.find(([signature]) => signature.test(head))?.[1];
  return new UnreadableFile(
    `it is not ${expected}${found ? `: ${found}` : "; give it the extension of its real format"}`,
  );
}
