import { expect, test } from "bun:test";
import { read } from "../support/documents.ts";
import { archive, epub, odf, pptx, relationships, rows, shape, slide, xlsx } from "../support/office.ts";

const textOf = async (name, bytes) => (await read(name, bytes)).text;

test("each sheet is a table under its name, and a title or a blank row does not upset it", async () => {
  const stock = rows(["Stock in May"], [], [null, "Part", "Count"], [null, "bolt", 4], [], [null, "nut", 0.1 + 0.2]);
  const { text, paths, type } = await read("a.XLSX", xlsx({ Stock: stock, Empty: "", Notes: rows(["one"], ["two"]) }));
  expect(text).toBe(
    "# Stock\n\nStock in May\n\n| Part | Count |\n|---|---|\n| bolt | 4 |\n| nut | 0.3 |\n\n# Notes\n\none\ntwo\n",
  );
  expect([type, paths]).toEqual(["xlsx", ["Stock", "Notes"]]);
});

test("a second table has its own header, which goes with each of its chunks", async () => {
  const orders = Array.from({ length: 200 }, (_, at) => [`order${at}`, at]);
  const { chunkWith } = await read(
    "a.xlsx",
    xlsx({ S: rows(["Part", "Count"], ["bolt", 4], [], ["Order", "Sum"], ...orders) }),
  );
  expect(chunkWith("order199")).toMatchObject({ headerPath: "S", context: "| Order | Sum |" });
});

const styles = `<numFmts><numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="&quot;€&quot;#,##0.00"/></numFmts>
  <cellXfs>${[0, 14, 22, 10, 164, 165, 20].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs>`;
const strings = "<si><r><t>wom</t></r><r><t>bat_x000D_</t></r><rPh><t>guide</t></rPh></si>";

test.each([
  ['<c s="1"><v>45292</v></c>', "2024-01-01"],
  ['<c s="2"><v>45292.5</v></c>', "2024-01-01 12:00"],
  ['<c s="6"><v>0.75</v></c>', "18:00"],
  ['<c s="3"><v>0.125</v></c>', "12.50%"],
  ['<c s="4"><v>2134</v></c>', "02134"],
  ['<c s="5"><v>1234567.5</v></c>', "€1234567.50"],
  ["<c><v>4006381333931</v></c>", "4006381333931"],
  ['<c t="s"><v>0</v></c>', "wombat"],
  ['<c t="b"><v>1</v></c>', "TRUE"],
  ["<c><f>A1*2</f><v>8</v></c>", "8"],
  ["<c><f>SUM(A1:A9)</f><v></v></c>", "=SUM(A1:A9)"],
])("the cell %s reads %p", async (cell, shown) => {
  expect(await textOf("a.xlsx", xlsx({ S: rows([cell]) }, { styles, strings }))).toBe(`# S\n\n${shown}\n`);
});

test("dates that count from 1904, and comments", async () => {
  const parts = {
    "xl/_rels/0.xml.rels": relationships([["comments", "comments.xml"]]),
    "xl/comments.xml":
      '<comments><authors><author>Anna</author></authors><comment ref="A1" authorId="0"><text><t>Late</t></text></comment></comments>',
  };
  const file = xlsx(
    { S: rows(['<c s="1"><v>43830</v></c>']) },
    { styles, parts, settings: '<workbookPr date1904="1"/>' },
  );
  expect(await textOf("a.xlsx", file)).toBe("# S\n\n2024-01-01\n\n> Comment on A1 by Anna: Late\n");
});

test("scattered cells do not fill a grid", async () => {
  const diagonal = Array.from({ length: 676 }, (_, at) => {
    const column = String.fromCharCode(65 + Math.floor(at / 26), 65 + (at % 26));
    return ['<c r="A1"><v>1</v></c>', `<c r="${column}1"><v>2</v></c>`];
  });
  expect((await textOf("a.xlsx", xlsx({ S: rows(...diagonal) }))).length).toBeLessThan(20_000);
});

test("slides come in their order, as pages, with groups, tables, charts and notes", async () => {
  const cell = (text) => `<a:tc><a:txBody><a:p><a:r><a:t>${text}</a:t></a:r></a:p></a:txBody></a:tc>`;
  const points = (kind, value) => `<c:${kind}><c:pt idx="0"><c:v>${value}</c:v></c:pt></c:${kind}>`;
  const file = pptx(
    [
      shape("Ship it", "body") + shape("Plan", "title") + shape("1", "sldNum"),
      "",
      `<p:grpSp>${shape("Grouped")}</p:grpSp><p:graphicFrame><a:tbl><a:tr>${cell("a")}${cell("b")}</a:tr></a:tbl></p:graphicFrame>
        <p:graphicFrame><c:chart r:id="r1"/></p:graphicFrame>`,
    ],
    {
      "ppt/_rels/slide1.xml.rels": relationships([
        ["notesSlide", "notes.xml"],
        ["chart", "chart.xml"],
      ]),
      "ppt/notes.xml": slide(shape("Speak slowly", "body")),
      "ppt/chart.xml": `<c:chartSpace><c:ser>${points("tx", "Sales")}${points("cat", "May")}${points("val", 7)}</c:ser></c:chartSpace>`,
    },
  );
  const { chunks } = await read("a.pptx", file);
  expect(chunks.map(({ headerPath, page, text }) => [headerPath, page, text.trim()])).toEqual([
    ["Slide 1: Plan", 1, "# Slide 1: Plan\n\n- Ship it"],
    [
      "Slide 3",
      3,
      "# Slide 3\n\nGrouped\n\n| a | b |\n|---|---|\n\n|  | May |\n|---|---|\n| Sales | 7 |\n\nNotes: Speak slowly",
    ],
  ]);
});

test("OpenDocument text keeps numbers, notes, comments and frames, and not what was deleted", async () => {
  const numbering = `<text:outline-style><text:outline-level-style text:level="1" style:num-format="1" style:num-suffix="."/></text:outline-style>
    <text:list-style style:name="L"><text:list-level-style-number text:level="1" style:num-format="a" style:num-suffix=")"/></text:list-style>`;
  const list = (text, more = "") =>
    `<text:list text:style-name="L" ${more}><text:list-item><text:p>${text}</text:p></text:list-item></text:list>`;
  const body = `<text:tracked-changes><text:deletion><text:p>gone</text:p></text:deletion></text:tracked-changes>
    <text:h text:outline-level="1">Terms</text:h>${list("one")}
    <text:p>A<text:s text:c="999999999"/>wom<text:span>bat</text:span><text:note><text:note-citation>i</text:note-citation><text:note-body><text:p>Source</text:p></text:note-body></text:note><office:annotation><dc:creator>Anna</dc:creator><dc:date>2024</dc:date><text:p>Why?</text:p></office:annotation><draw:frame><draw:text-box><text:p>Boxed</text:p></draw:text-box></draw:frame></text:p>
    ${list("two", 'text:continue-numbering="true"')}`;
  expect(await textOf("a.odt", odf("text", body, numbering))).toBe(
    "# 1. Terms\n\na) one\n\nA wombat[^1]\n\n[^1]: Source\n\n> Comment by Anna: Why?\n\nBoxed\n\nb) two\n",
  );
});

const odsCell = (text, more = "") =>
  `<table:table-cell ${more}>${text && `<text:p>${text}</text:p>`}</table:table-cell>`;
const odsRow = (cells, repeats = 1) =>
  `<table:table-row table:number-rows-repeated="${repeats}">${cells}</table:table-row>`;
const ods = (content) => odf("spreadsheet", `<table:table table:name="Stock">${content}</table:table>`);

test("OpenDocument sheets and slides", async () => {
  const padding = odsCell("", 'table:number-columns-repeated="16384"');
  const date = odsCell("1/5/24", 'office:value-type="date" office:date-value="2024-01-05"');
  const sum = odsCell("1,200.50", 'office:value-type="float" office:value="1200.5"');
  expect(
    await textOf(
      "a.ods",
      ods(odsRow(odsCell("Day") + odsCell("Sum")) + odsRow(date + sum + padding) + odsRow(padding, 1e6)),
    ),
  ).toBe("# Stock\n\n| Day | Sum |\n|---|---|\n| 2024-01-05 | 1200.50 |\n");
  const frame = (kind, text) =>
    `<draw:frame presentation:class="${kind}"><draw:text-box><text:p>${text}</text:p></draw:text-box></draw:frame>`;
  const page = `<draw:page>${frame("title", "Plan")}${frame("outline", "Ship")}<presentation:notes>${frame("notes", "Slowly")}</presentation:notes></draw:page>`;
  expect(await textOf("a.odp", odf("presentation", page))).toBe("# Slide 1: Plan\n\nShip\n\nNotes: Slowly\n\n");
});

test("a book's chapters have the titles of its contents, however its pages mark them", async () => {
  const entry = (href, title, inner = "") => `<li><a href="${href}">${title}</a>${inner && `<ol>${inner}</ol>`}</li>`;
  const book = epub(
    {
      "part one.xhtml": '<p class="big">aardvark</p><h1>Tools</h1><p>badger</p>',
      "more.xhtml": "<p>cheetah</p>",
      "two.xhtml": '<h3>Resting</h3><p>dolphin</p><h3><a id="b"/>By day</h3><p>elephant</p>',
    },
    entry("part%20one.xhtml", "Digging") + entry("two.xhtml", "2. Resting", entry("two.xhtml#b", "By day")),
  );
  const { chunkWith, metadata } = await read("a.epub", book);
  expect(["aardvark", "badger", "cheetah", "dolphin", "elephant"].map((word) => chunkWith(word).headerPath)).toEqual([
    "Digging",
    "Digging > Tools",
    "Digging > Tools",
    "2. Resting",
    "2. Resting > By day",
  ]);
  expect(metadata).toEqual({ title: "Burrows", "list:authors": ["Anna"] });
});

test("an older book has its contents in an NCX file", async () => {
  const ncx =
    '<ncx><navMap><navPoint><navLabel><text>Digging</text></navLabel><content src="text/a.html"/></navPoint></navMap></ncx>';
  expect(await textOf("a.epub", epub({ "a.html": "aardvark" }, "", { "book/toc.ncx": ncx }))).toBe(
    "# Digging\n\naardvark\n",
  );
});

const nested = (tag, depth) => `${`<${tag}>`.repeat(depth)}x${`</${tag}>`.repeat(depth)}`;
const OLD_OFFICE = Buffer.from("d0cf11e0a1b11ae1".padEnd(1024, "0"), "hex");
const encryption = '<encryption><CipherReference URI="book/text/a.html"/></encryption>';

test.each([
  ["a.xlsx", "nested more than 256", () => xlsx({ S: nested("x", 300) })],
  ["a.pptx", "nested more than 256", () => pptx([nested("p:grpSp", 300)])],
  ["a.odt", "nested more than 256", () => odf("text", nested("text:span", 300))],
  ["a.epub", "nested more than 2000", () => epub({ "a.html": nested("div", 2100) })],
  ["a.pptx", "more than 1,000,000 elements", () => pptx(["<a/>".repeat(1_000_001)])],
  ["a.ods", "more than 1,048,576 paragraphs or rows", () => ods(odsRow(odsCell("x"), 1e6).repeat(2))],
  ["a.odt", "more than 1,048,576 paragraphs or rows", () => odf("text", "<p>a</p>".repeat(2 ** 20 + 1))],
  ["a.odt", "far more than its size", () => odf("text", " ".repeat(17 * 2 ** 20))],
  [
    "a.xlsx",
    "more than 20 MB of text",
    () =>
      xlsx({ S: rows(['<c t="s"><v>0</v></c>']).repeat(700) }, { strings: `<si><t>${"x".repeat(32_000)}</t></si>` }),
  ],
  ["a.ods", "more than 20 MB of text", () => ods(odsRow(odsCell("x", 'table:number-columns-repeated="16384"'), 1e6))],
  [
    "a.odt",
    "password-protected",
    () => odf("text", "", "", { "META-INF/manifest.xml": "<manifest:encryption-data/>" }),
  ],
  ["a.epub", "DRM", () => epub({ "a.html": "x" }, "", { "META-INF/encryption.xml": encryption })],
  ["a.xlsx", "damaged or truncated", () => xlsx({ S: rows(["x"]) }).subarray(0, 200)],
  ["a.xlsx", "damaged or truncated", () => xlsx({ S: "" }, { parts: { "xl/0.xml": "<worksheet><sheetData>" } })],
  ["a.pptx", "not a PowerPoint presentation", () => xlsx({ S: "" })],
  ["a.odt", "not an OpenDocument text", () => ods("")],
  ["a.epub", "not an EPUB book", () => archive({ "a.txt": "x" })],
  ["a.pptx", "no text", () => pptx([""])],
  ["a.doc", "old Word document (.doc), which is not read; save it as .docx", () => OLD_OFFICE],
  ["a.XLS", "save it as .xlsx", () => OLD_OFFICE],
  ["a.msg", "save it as .eml", () => OLD_OFFICE],
])("%s is refused: %s", async (name, reason, make) => {
  await expect(read(name, make())).rejects.toThrow(reason);
});

test("an entity that a file defines is not expanded", async () => {
  const content = '<!DOCTYPE d [<!ENTITY a "secret">]><d><body><text><p>&a; &amp; &#233;</p></text></body></d>';
  expect(await textOf("a.odt", archive({ "content.xml": content }))).toBe("&a; & é\n");
});

test.each([
  ["a.doc", "{\\rtf1 wombat}", "rtf"],
  ["a.xls", "<html><table><tr><td>wombat</td></tr></table></html>", "html"],
  ["a.doc", "MIME-Version: 1.0\nContent-Type: text/html\n\n<p>wombat</p>", "eml"],
  ["Pose.msg", "float64 wombat", "text"],
  ["a.rtf", "wombat", "text"],
])("%s that holds %p is read as what it is", async (name, content, type) => {
  expect(await read(name, content)).toMatchObject({ type, text: expect.stringMatching(/wombat\n?$/) });
});
