import { expect, test } from "bun:test";
import { zipSync } from "fflate";
import { docx, paragraph, read } from "../support/documents.ts";
import { archive, relationships } from "../support/office.ts";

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

const run = (xml) => `<w:r>${xml}</w:r>`;
const words = (text) => run(`<w:t>${text}</w:t>`);
const numbered = (text, list, depth = 0) =>
  `<w:p><w:pPr><w:numPr><w:ilvl w:val="${depth}"/><w:numId w:val="${list}"/></w:numPr></w:pPr>${words(text)}</w:p>`;
const level = (depth, format, pattern, more = "") =>
  `<w:lvl w:ilvl="${depth}"><w:start w:val="1"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${pattern}"/>${more}</w:lvl>`;
const list = (id, more = "") => `<w:num w:numId="${id}"><w:abstractNumId w:val="0"/>${more}</w:num>`;

test("headings have the numbers that their styles give them", async () => {
  const levels =
    level(0, "upperRoman", "Article %1") + level(1, "decimal", "%1.%2.", '<w:isLgl/><w:pStyle w:val="Heading2"/>');
  const numbering = `<w:abstractNum w:abstractNumId="0">${levels}</w:abstractNum>${list(1)}`;
  const styles = `<w:style w:styleId="Heading1"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>
    <w:style w:styleId="Heading2"><w:name w:val="heading 2"/><w:basedOn w:val="Heading1"/></w:style>`;
  const body = [1, 2, 2, 1, 2].map((depth) => paragraph("Term", `Heading${depth}`)).join("");
  expect((await textOf(body, { numbering, styles })).split(" Term\n\n")).toEqual([
    "# Article I",
    "## 1.1.",
    "## 1.2.",
    "# Article II",
    "## 2.1. Term\n",
  ]);
});

test("a list goes on after a paragraph, unless it is told to start again", async () => {
  const restart = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="7"/></w:lvlOverride>';
  const numbering = `<w:abstractNum w:abstractNumId="0">${level(0, "decimal", "%1)")}${level(1, "lowerLetter", "(%2)")}</w:abstractNum>${list(1)}${list(2, restart)}`;
  const body =
    numbered("a", 1) +
    numbered("b", 1, 1) +
    paragraph("c") +
    numbered("d", 1) +
    numbered("e", 2) +
    numbered("f", 2) +
    numbered("g", 0);
  expect(await textOf(body, { numbering })).toBe("1) a\n   (a) b\n\nc\n\n2) d\n7) e\n8) f\n\ng\n");
});

test.each([
  [
    "a checkbox",
    `<w:sdt><w:sdtPr><w14:checkbox><w14:checked w14:val="1"/></w14:checkbox></w:sdtPr><w:sdtContent>${words("☒")}</w:sdtContent></w:sdt>${words("Tea")}`,
    "[x] Tea",
  ],
  [
    "an old form's checkbox",
    run('<w:fldChar><w:ffData><w:checkBox><w:default w:val="0"/></w:checkBox></w:ffData></w:fldChar>') + words("Milk"),
    "[ ] Milk",
  ],
  [
    "a field",
    `<w:fldSimple w:instr="SEQ Table">${words("4")}</w:fldSimple>${run("<w:instrText>PAGE</w:instrText>")}`,
    "4",
  ],
  [
    "an equation",
    "<m:oMath><m:f><m:num><m:r><m:t>a+b</m:t></m:r></m:num><m:den><m:r><m:t>2</m:t></m:r></m:den></m:f></m:oMath>",
    "(a+b)/2",
  ],
  ["a drop capital", `<w:pPr><w:framePr w:dropCap="drop"/></w:pPr>${words("O")}</w:p><w:p>${words("nce")}`, "Once"],
  [
    "a drawn text box",
    run(`<w:drawing><wps:txbx><w:txbxContent>${paragraph("Boxed")}</w:txbxContent></wps:txbx></w:drawing>`),
    "Boxed",
  ],
  [
    "a text box that is stored twice",
    run(
      `<mc:AlternateContent>${["Choice", "Fallback"].map((kind) => `<mc:${kind}><w:txbxContent>${paragraph("Boxed")}</w:txbxContent></mc:${kind}>`).join("")}</mc:AlternateContent>`,
    ),
    "Boxed",
  ],
])("%s is read", async (_name, xml, text) => {
  expect(await textOf(`<w:p>${xml}</w:p>`)).toBe(`${text}\n`);
});

test("a comment follows its paragraph, with its author", async () => {
  const comments = `<w:comment w:id="0" w:author="Anna">${paragraph("Too low")}</w:comment>`;
  const body = `<w:p>${words("Price")}${run('<w:commentReference w:id="0"/>')}</w:p>${paragraph("Next")}`;
  expect(await textOf(body, { comments })).toBe("Price\n\n> Comment by Anna: Too low\n\nNext\n");
});

test("SmartArt is a list", async () => {
  const point = (id, text) =>
    `<dgm:pt modelId="${id}"><dgm:t><a:p><a:r><a:t>${text}</a:t></a:r></a:p></dgm:t></dgm:pt>`;
  const file = archive({
    "word/document.xml": `<w:document><w:body><w:p>${run('<w:drawing><dgm:relIds r:dm="r0"/></w:drawing>')}</w:p></w:body></w:document>`,
    "word/_rels/document.xml.rels": relationships([["diagramData", "diagrams/data1.xml"]]),
    "word/diagrams/data1.xml": `<dgm:dataModel><dgm:ptLst><dgm:pt modelId="0" type="doc"/>${point(2, "Sales")}${point(1, "Board")}</dgm:ptLst>
      <dgm:cxnLst><dgm:cxn srcId="0" destId="1"/><dgm:cxn srcId="1" destId="2"/></dgm:cxnLst></dgm:dataModel>`,
  });
  expect((await read("a.docx", file)).text).toBe("- Board\n  - Sales\n");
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
