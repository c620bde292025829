import { expect, test } from "bun:test";
import { PDFDocument, PDFName, StandardFonts } from "pdf-lib";
import { pdf, read } from "../support/documents.ts";

const helvetica = await (await PDFDocument.create()).embedFont(StandardFonts.Helvetica);
const textOf = async (lines) => (await read("a.pdf", await pdf([lines]))).text.trim();

/** Each piece is drawn at each of the shifts before the next piece is. */
function overprinted(pieces, shifts) {
  let x = 72;
  return pieces.flatMap((piece) => {
    const left = x;
    x += [...piece].reduce((sum, letter) => sum + helvetica.widthOfTextAtSize(letter, 10), 0);
    return shifts.map(([dx, dy]) => [piece, left + dx, 200 + dy]);
  });
}

const LINE = "Bill 1100 is still due";
const TWICE = [
  [0, 0],
  [0.3, 0],
];

test.each([
  ["word by word", overprinted(LINE.split(/(?<= )/), TWICE)],
  ["letter by letter", overprinted([...LINE], TWICE)],
  ["four times", overprinted(LINE.split(/(?<= )/), [...TWICE, [0, 0.3], [0.3, 0.3]])],
  [
    "with a shadow",
    overprinted(
      [LINE],
      [
        [0.8, 0.8],
        [0, 0],
      ],
    ),
  ],
  [
    "in part, afterwards",
    [
      [LINE, 72, 200],
      ["Bill", 72.3, 200],
    ],
  ],
])("text that is overprinted %s is read once", async (_name, lines) => {
  expect(await textOf(lines)).toBe(LINE);
});

test("a title is not glued to the line close under it, or over it", async () => {
  const body = ["Body text follows here, in the usual size of type.", 72, 260];
  expect(await textOf([["ROADMAP", 72, 200, 24], ["draft for review", 72, 214], body])).toStartWith(
    "# ROADMAP\n\ndraft for review",
  );
  expect(await textOf([["Annual", 72, 180], ["REPORT", 72, 205, 40], body])).toStartWith("Annual\n\n# REPORT");
});

test("a ligature in right-to-left text keeps its letters in order", async () => {
  // The glyphs A to D are khah, lam-alef, lam and alef. They are drawn from the left, so the last comes first.
  const file = await pdf([[]], (document) => {
    const { context } = document;
    const map =
      "1 begincodespacerange <00> <ff> endcodespacerange 4 beginbfchar <41> <062e> <42> <06440627> <43> <0644> <44> <0627> endbfchar";
    const font = {
      Type: "Font",
      Subtype: "Type1",
      BaseFont: "Helvetica",
      ToUnicode: context.register(context.stream(map)),
    };
    const { node } = document.getPage(0);
    node.setFontDictionary(PDFName.of("F1"), context.register(context.obj(font)));
    node.addContentStream(context.register(context.stream("BT /F1 12 Tf 72 600 Td (CDA 2024 CBA) Tj ET")));
  });
  expect((await read("a.pdf", file)).text.trim()).toBe("خلال 2024 خال");
});
