/** Makes PDF and DOCX files, and reads documents the way the indexer does. */
import { expect } from "bun:test";
import { strToU8, zipSync } from "fflate";
import { PDFDocument, PDFHexString, PDFName, PDFString, StandardFonts } from "pdf-lib";
import { locateChunks } from "../../src/chunk/locate.ts";
import { extract } from "../../src/extract/index.ts";

/** The document with its chunks, which are checked to tile it. */
export async function read(path, content) {
  const document = await extract(path, typeof content === "string" ? Buffer.from(content) : content);
  const chunks = locateChunks(document.text, document.spans, document.pages);
  if (document.text.trim()) expect(chunks.map((chunk) => chunk.text).join("")).toBe(document.text);
  expect(chunks.filter((chunk) => !chunk.text.trim())).toEqual([]);
  const chunkWith = (text) => chunks.find((chunk) => chunk.text.includes(text));
  return { ...document, chunks, chunkWith, paths: chunks.map((chunk) => chunk.headerPath) };
}

/** Each page is a list of `[text, x, y from the top, size, font]`, drawn in that order. */
export async function pdf(pages, change = (_document) => {}) {
  const document = await PDFDocument.create();
  const fonts = {};
  for (const lines of pages) {
    const page = document.addPage([600, 800]);
    for (const [text, x, y, size = 10, name = "Helvetica"] of lines) {
      fonts[name] ??= await document.embedFont(StandardFonts[name]);
      page.drawText(text, { x, y: 800 - y, size, font: fonts[name] });
    }
  }
  await change(document);
  return document.save();
}

/** Lines of a column, one under the other. */
export function column(lines, x, y) {
  return lines.map((line, index) => [line, x, y + index * 12]);
}

/** Entries are `[title, page index, children]`. */
export function addOutline(document, entries) {
  const { context } = document;
  const link = (items) =>
    items.reduceRight((Next, [title, page, children = []]) => {
      const Dest = [document.getPage(page).ref, "Fit"];
      return context.register(context.obj({ Title: PDFHexString.fromText(title), Dest, Next, First: link(children) }));
    }, undefined);
  document.catalog.set(PDFName.of("Outlines"), context.register(context.obj({ First: link(entries) })));
}

/** A page in a Chinese font that is not embedded, so that only a CMap can tell its characters. `codes` are hexadecimal. */
export function cidPdf(codes, Encoding = "GBK-EUC-H", ordering = "GB1") {
  return pdf([[]], (document) => {
    const { context } = document;
    const BaseFont = "STSong-Light";
    const CIDSystemInfo = { Registry: PDFString.of("Adobe"), Ordering: PDFString.of(ordering), Supplement: 2 };
    const FontDescriptor = { Type: "FontDescriptor", FontName: BaseFont, Flags: 6 };
    const descendant = { Type: "Font", Subtype: "CIDFontType0", BaseFont, CIDSystemInfo, FontDescriptor };
    const font = context.obj({ Type: "Font", Subtype: "Type0", BaseFont, Encoding, DescendantFonts: [descendant] });
    const { node } = document.getPage(0);
    node.setFontDictionary(PDFName.of("F1"), context.register(font));
    node.addContentStream(context.register(context.stream(`BT /F1 12 Tf 72 600 Td <${codes}> Tj ET`)));
  });
}

export function lockedPdf() {
  return pdf([[["Secret", 72, 200]]], ({ context }) => {
    const hash = PDFHexString.of("ab".repeat(32));
    context.trailerInfo.Encrypt = context.obj({ Filter: "Standard", V: 1, R: 2, O: hash, U: hash, P: -4 });
    context.trailerInfo.ID = context.obj([hash, hash]);
  });
}

// XML namespaces are names, not addresses to fetch.
const NAMESPACES = `xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:v="urn:schemas-microsoft-com:vml"`;

export function paragraph(text, style = "") {
  return `<w:p>${style && `<w:pPr><w:pStyle w:val="${style}"/></w:pPr>`}<w:r><w:t>${text}</w:t></w:r></w:p>`;
}

/** `parts` maps a part's name, such as "footnotes", to the XML inside its root element. */
export function docx(body, parts = {}) {
  const files = Object.entries({ document: `<w:body>${body}</w:body>`, ...parts }).map(([name, xml]) => [
    `word/${name}.xml`,
    strToU8(`<w:${name} ${NAMESPACES}>${xml}</w:${name}>`),
  ]);
  return zipSync(Object.fromEntries(files));
}
