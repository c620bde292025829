import { expect, test } from "bun:test";
import { zipSync } from "fflate";
import { docx, paragraph, read } from "../support/documents.ts";

const textOf = async (body, parts) => (await read("a.docx", docx(body, parts))).text;

test("headings, built in or a template's own, give the path", async () => {
  const styles = `<w:style w:type="paragraph" w:styleId="Clause"><w:name w:val="Clause"/><w:pPr><w:outlineLvl w:val="1"/></w:pPr></w:style>`;
  const body = paragraph("Guide", "Heading1") + paragraph("one") + paragraph("Retries", "Clause") + paragraph("two");
  const { paths, type } = await read("A.DOCX", docx(body, { styles }));
  expect([type, paths]).toEqual(["docx", ["Guide", "Guide > Retries"]]);
});

test("lists keep their nesting", async () => {
  const level = (n, format) => `<w:lvl w:ilvl="${n}"><w:numFmt w:val="${format}"/></w:lvl>`;
  const numbering = `<w:abstractNum w:abstractNumId="0">${level(0, "decimal")}${level(1, "bullet")}</w:abstractNum>
    <w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`;
  const item = (text, n) =>
    `<w:p><w:pPr><w:numPr><w:ilvl w:val="${n}"/><w:numId w:val="1"/></w:numPr></w:pPr><w:r><w:t>${text}</w:t></w:r></w:p>`;
  expect(await textOf(item("a", 0) + item("b", 1) + item("c", 0), { numbering })).toBe("1. a\n   - b\n2. c\n");
});

test("tables become Markdown", async () => {
  const row = (...cells) => `<w:tr>${cells.map((cell) => `<w:tc>${paragraph(cell)}</w:tc>`).join("")}</w:tr>`;
  expect(await textOf(`<w:tbl>${row("Name", "Value")}${row("max_delay", "a|b")}</w:tbl>`)).toBe(
    "| Name | Value |\n|---|---|\n| max_delay | a\\|b |\n",
  );
});

test("a footnote follows the paragraph that cites it", async () => {
  const cited = `<w:p><w:r><w:t>Claim</w:t></w:r><w:r><w:footnoteReference w:id="5"/></w:r></w:p>`;
  const footnotes = `<w:footnote w:id="5">${paragraph("Source")}</w:footnote>`;
  expect(await textOf(cited + paragraph("Next", "Heading1"), { footnotes })).toBe(
    "Claim[^1]\n\n[^1]: Source\n\n# Next\n",
  );
});

test("text boxes and insertions are read, deletions are not", async () => {
  const box = `<w:p><w:r><w:pict><v:shape><v:textbox><w:txbxContent>${paragraph("Boxed")}</w:txbxContent></v:textbox></v:shape></w:pict></w:r></w:p>`;
  const edit = `<w:p><w:del><w:r><w:delText>old</w:delText></w:r></w:del><w:ins><w:r><w:t>new</w:t></w:r></w:ins></w:p>`;
  expect(await textOf(box + edit)).toBe("Boxed\n\nnew\n");
});

const bomb = docx(paragraph("a".repeat(20_000_000)));
const OFFICE = Buffer.from("d0cf11e0a1b11ae1", "hex");

/** The archive with a false, small size in its directory. */
function understated(zip) {
  const bytes = Buffer.from(zip);
  bytes.writeUInt32LE(1000, bytes.lastIndexOf("PK\x01\x02") + 24);
  return bytes;
}

test.each([
  ["far more than its size", bomb],
  ["damaged or truncated", understated(bomb)],
  ["damaged or truncated", docx(paragraph("text")).subarray(0, 100)],
  ["password-protected", Buffer.concat([OFFICE, Buffer.from("EncryptedPackage", "utf16le")])],
  ["old Office format", OFFICE],
  ["not a Word document", zipSync({ "xl/workbook.xml": new Uint8Array(1) })],
  ["not a Word document", "plain text"],
  ["no text", docx("<w:p/>")],
])("a bad file's reason says %p", async (reason, bytes) => {
  await expect(read("a.docx", bytes)).rejects.toThrow(reason);
});
