import { expect, test } from "bun:test";
import { degrees } from "pdf-lib";
import { addOutline, cidPdf, column, lockedPdf, pdf, read } from "../support/documents.ts";

const readPdf = async (pages, change) => read("a.pdf", await pdf(pages, change));
const BODY = "The scheduler retries each failed job after a growing delay.";
const LEFT = [
  "the scheduler retries each failed job after",
  "a delay that doubles with every attempt",
  "until the limit has been reached at last.",
];
const RIGHT = [
  "workers report their state once a minute",
  "and are taken out of the pool whenever",
  "three reports in a row are found missing.",
];

test("chunks know their page, also after an empty one", async () => {
  const { chunks, type } = await readPdf([[["first", 72, 200]], [], [["third", 72, 200]]]);
  expect(type).toBe("pdf");
  expect(chunks.map(({ text, page }) => [text.trim(), page])).toEqual([
    ["first", 1],
    ["third", 3],
  ]);
});

const [left, right] = [column(LEFT, 72, 200), column(RIGHT, 320, 200)];
test.each([
  ["column by column", [...left, ...right]],
  ["right column first", [...right, ...left]],
  ["line by line", left.flatMap((line, index) => [line, right[index]])],
])("two columns drawn %s are read in order", async (_name, lines) => {
  const { text } = await readPdf([[[BODY, 180, 260], ...lines, ["A Title Across Both Columns", 180, 170, 18]]]);
  expect(text.replace(/\s+/g, " ").trim()).toBe(["# A Title Across Both Columns", ...LEFT, ...RIGHT, BODY].join(" "));
});

test("headings come from font size, and from numbers in bold", async () => {
  const { paths } = await readPdf([
    [
      ["Guide", 72, 160, 20],
      [BODY, 72, 190],
      ["Retries", 72, 230, 14],
      [BODY, 72, 250],
    ],
    [
      [BODY, 72, 200],
      ["1.1 Limits", 72, 230, 10, "HelveticaBold"],
      [BODY, 72, 250],
    ],
  ]);
  expect(paths).toEqual(["Guide", "Guide > Retries", "Guide > Retries", "Guide > Retries > 1.1 Limits"]);
});

test("headings come from the outline, whether or not the page prints them", async () => {
  const pages = [
    [[BODY, 72, 200]],
    [
      [BODY, 72, 200],
      ["2 Retries", 72, 230],
      [BODY, 72, 250],
    ],
  ];
  const { paths } = await readPdf(pages, (document) => addOutline(document, [["Guide", 0, [["Retries", 1]]]]));
  expect(paths).toEqual(["Guide", "Guide", "Guide > 2 Retries"]);
});

test("a table becomes Markdown, with its wrapped and empty cells", async () => {
  const cells = [
    ...[
      ["Name", 72, 200],
      ["Default", 200, 200],
      ["Meaning", 300, 200],
    ],
    ...[
      ["retries", 72, 214],
      ["9", 200, 214],
      ["How often a job", 300, 214],
      ["is tried", 300, 226],
    ],
    ...[
      ["jitter", 72, 240],
      ["Random share", 300, 240],
    ],
  ];
  expect((await readPdf([[...cells, ["After.", 72, 254]]])).text).toBe(
    "| Name | Default | Meaning |\n|---|---|---|\n| retries | 9 | How often a job is tried |\n| jitter |  | Random share |\n\nAfter.\n\n",
  );
});

test("a list is not a table, and a hash is not a heading", async () => {
  const items = ["one", "two", "three"].flatMap((item, n) => [
    ["•", 72, 200 + n * 12],
    [item, 92, 200 + n * 12],
  ]);
  const { text, paths } = await readPdf([[...items, ["# of jobs", 72, 300], ["# comment", 72, 330, 10, "Courier"]]]);
  expect(text).toBe("- one\n- two\n- three\n\n\\# of jobs\n\n```\n# comment\n```\n\n");
  expect(paths).toEqual([undefined]);
});

test("running headers, footers and page numbers are dropped", async () => {
  const words = ["alpha", "beta", "gamma"];
  const pages = words.map((word, n) => [
    ["Handbook", 72, 40],
    [word, 72, 90],
    [`Draft, page ${n + 7}`, 72, 745],
    [`${n + 1}`, 300, 770],
  ]);
  expect((await readPdf(pages)).text).toBe("alpha\n\nbeta\n\ngamma\n\n");
});

test("body text near the edge stays, though it differs only by the page's number", async () => {
  const pages = [1, 2, 3].map((n) => [[`Chapter ${n}`, 72, 50, 16], ...column([`Part ${n} begins.`, BODY], 72, 80)]);
  const { text } = await readPdf(pages);
  expect(text).toContain("# Chapter 2\n\nPart 2 begins.");
});

test("hyphenation is mended, also across pages, and compounds keep their hyphen", async () => {
  const lines = ["a read-only copy holds the infor-", "mation, and is read-", "only in the Anglo-", "Saxon configu-"];
  const { chunks } = await readPdf([column(lines, 72, 200), [["ration file.", 72, 200]]]);
  expect(chunks.map(({ text }) => text.trim())).toEqual([
    "a read-only copy holds the information, and is read-only in the Anglo-Saxon configuration",
    "file.",
  ]);
});

test("ligatures become letters", async () => {
  const { text } = await readPdf([[["of@ce, Z¨urich", 72, 200]]], async (document) => {
    await document.flush();
    const { context } = document;
    const [, font] = context.enumerateIndirectObjects().find(([, object]) => String(object).includes("/BaseFont"));
    font.set(context.obj("Encoding"), context.obj({ BaseEncoding: "WinAnsiEncoding", Differences: [64, "fi"] }));
  });
  expect(text.trim()).toBe("office, Zürich");
});

test("a rotated page reads as an upright one, and turned labels are kept", async () => {
  const { text } = await readPdf([column(LEFT, 72, 200)], (document) => {
    document.getPage(0).setRotation(degrees(90));
    document.getPage(0).drawText("Axis", { x: 40, y: 500, size: 10, rotate: degrees(90) });
  });
  expect(text).toBe(`${LEFT.join(" ")}\n\nAxis\n\n`);
});

test("a form's values stand beside their labels", async () => {
  const { text } = await readPdf([[["Region:", 72, 200]]], (document) => {
    const field = document.getForm().createTextField("region");
    field.setText("North");
    field.addToPage(document.getPage(0), { x: 130, y: 595, width: 100, height: 16 });
  });
  expect(text.trim()).toBe("Region: North");
});

test("a CJK font is read through the shipped CMaps", async () => {
  expect((await read("a.pdf", await cidPdf("bbbab4e6cafdbedd"))).text.trim()).toBe("缓存数据");
});

test("pages without text are mentioned", async () => {
  expect((await readPdf([[[BODY, 72, 200]], []])).notice).toContain("no text on 1 of its 2 pages");
});

test.each([
  ["password-protected", lockedPdf],
  ["only images", () => pdf([[]], (document) => document.getPage(0).drawCircle())],
  ["do not map to characters", () => cidPdf("0037004b004c00560003004c0056", "Identity-H", "Identity")],
  ["damaged or truncated", async () => (await pdf([[[BODY, 72, 200]]])).subarray(0, 300)],
  ["it is a web page", () => "<!DOCTYPE html><p>Not found"],
  ["git lfs pull", () => "version https://git-lfs.github.com/spec/v1\n"],
  ["it is empty", () => ""],
])("a bad file's reason says %p", async (reason, make) => {
  await expect(read("a.PDF", await make())).rejects.toThrow(reason);
});

test("a PDF under another name is not indexed as text", async () => {
  await expect(read("a.txt", await pdf([[]]))).rejects.toThrow("rename it to end in .pdf");
});
