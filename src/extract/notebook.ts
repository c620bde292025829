/** Jupyter notebooks as Markdown: prose cells as they are, code fenced, and the start of each cell's text output. */
import { z } from "zod";
import { canonicalLanguage } from "../chunk/languages.ts";
import { markdownBlocks } from "../chunk/markdown.ts";
import { cutSections } from "../chunk/sections.ts";
import { withoutTerminalCodes } from "./noise.ts";
import { type Document, UnreadableFile } from "./types.ts";
import { fenced } from "./write-markdown.ts";

/** Output can be a whole data set or training log; its start says what it is. */
const OUTPUT_LENGTH = 1500;
const DATA_URL = /\bdata:[\w+./-]{1,60};base64,[\w+/=]*/g;
/** What Python prints for an image or another object that has no text. */
const PLACEHOLDER = /^\[?<[^\n]*>\]?$/;

const Text = z
  .union([z.string(), z.array(z.string()).transform((lines) => lines.join(""))])
  .optional()
  .catch(undefined);
const Output = z.object({
  text: Text,
  data: z.object({ "text/plain": Text, "text/markdown": Text }).optional(),
  ename: Text,
  evalue: Text,
});
const Cell = z.object({
  cell_type: z.string(),
  source: Text,
  // These two, and worksheets, are from version 3 of the format.
  input: Text,
  level: z.int().min(1).max(6).catch(1),
  outputs: z.array(Output).catch([]),
});
const Cells = z.object({ cells: z.array(Cell) });
const Name = z
  .string()
  .regex(/^[\w+#-]+$/)
  .optional()
  .catch(undefined);
const Notebook = z.union([
  Cells,
  z
    .object({ worksheets: z.array(Cells) })
    .transform(({ worksheets }) => ({ cells: worksheets.flatMap((sheet) => sheet.cells) })),
]);
const Kernel = z.object({
  metadata: z.object({
    language_info: z.object({ name: Name }).optional(),
    kernelspec: z.object({ language: Name }).optional(),
  }),
});

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new UnreadableFile(
      "it is not valid JSON, as a notebook must be; it may be truncated, or hold a merge conflict",
    );
  }
}

function writeOutput({ text, data, ename, evalue }: z.infer<typeof Output>): string {
  const shown = (
    text ??
    data?.["text/markdown"] ??
    data?.["text/plain"] ??
    (ename ? `${ename}: ${evalue ?? ""}` : "")
  ).trimEnd();
  return PLACEHOLDER.test(shown) ? "" : withoutTerminalCodes(shown).replace(/[\w+/]{200,}=*/g, "…");
}

function writeCell(cell: z.infer<typeof Cell>, language: string | undefined): string {
  const source = (cell.source ?? cell.input ?? "").replace(DATA_URL, "").trimEnd();
  if (cell.cell_type === "heading") return `${"#".repeat(cell.level)} ${source}`;
  if (cell.cell_type === "markdown") return source;
  const output = cell.outputs.map(writeOutput).filter(Boolean).join("\n");
  const shown = output.length > OUTPUT_LENGTH ? `${output.slice(0, OUTPUT_LENGTH)}…` : output;
  const code = source && fenced(source, cell.cell_type === "code" ? language : "");
  return [code, shown && fenced(shown, "output")].filter(Boolean).join("\n\n");
}

export function readNotebook(json: string): Document {
  const value = parse(json);
  const cells = Notebook.safeParse(value).data?.cells;
  if (!cells) throw new UnreadableFile("it is JSON but not a Jupyter notebook; rename it to end in .json");
  const kernel = Kernel.safeParse(value).data?.metadata;
  const name = kernel?.language_info?.name ?? kernel?.kernelspec?.language;
  const language = name && canonicalLanguage(name);
  const parts = cells
    .map((cell) => writeCell(cell, language))
    .filter(Boolean)
    .map((part) => `${part.replace(/\r\n?/g, "\n").toWellFormed()}\n\n`);
  const text = parts.join("");
  // Cell by cell, so that a fence left open in one does not swallow the next.
  let end = 0;
  const blocks = parts.flatMap((part) => {
    end += part.length;
    return markdownBlocks(text, end - part.length, end);
  });
  return { type: "code", language: language ?? null, text, spans: cutSections(text, blocks), metadata: {} };
}
