import { expect, test } from "bun:test";
import { epub, odf, pptx, rows, shape, xlsx } from "../support/office.ts";
import { project } from "../support/project.ts";

test("office files, books and mail are found with their sheet, slide or chapter", async () => {
  const folder = project({
    "a.xlsx": xlsx({ Stock: rows(["aardvark", 1]) }),
    "a.pptx": pptx([shape("first"), shape("Plan", "title") + shape("badger")]),
    "a.odt": odf("text", "<text:h>Terms</text:h><text:p>cheetah</text:p>"),
    "a.epub": epub({ "a.html": "<p>dolphin</p>" }, '<li><a href="a.html">Digging</a></li>'),
    "a.rtf": "{\\rtf1\\outlinelevel0 Gr\\'fc\\'dfe\\par\\pard ele{\\b phant}}",
    "a.eml": `From: a@example.com\nSubject: Offer\nContent-Transfer-Encoding: base64\n\n${btoa("ferret")}`,
    "a.tex": '\\section{Intro}\nM\\"uller',
    "a.doc": Buffer.from("d0cf11e0a1b11ae1".padEnd(1024, "0"), "hex"),
  });
  expect(await folder.json(["index", "--no-embed"])).toMatchObject({ files_indexed: 7, files_failed: 1 });
  const query = "aardvark badger cheetah dolphin elephant ferret Müller";
  const { results } = await folder.json(["search", "--mode", "keyword", query]);
  expect(Object.fromEntries(results.map((hit) => [hit.file, [hit.type, hit.header_path, hit.page]]))).toEqual({
    "a.xlsx": ["xlsx", "Stock", null],
    "a.pptx": ["pptx", "Slide 2: Plan", 2],
    "a.odt": ["odt", "Terms", null],
    "a.epub": ["epub", "Digging", null],
    "a.rtf": ["rtf", "Grüße", null],
    "a.eml": ["eml", "Offer", null],
    "a.tex": ["text", "Intro", null],
  });
  expect(await folder.find(query, "--type", "eml", "--where", "from=a@example.com")).toEqual(["a.eml"]);
  expect((await folder.skipped())["a.doc"]).toContain("save it as .docx");
});

test("a colour code hides no word in a message, a cell or a JSON string", async () => {
  const folder = project({
    "a.eml": "From: ci@example.com\nSubject: Build\n\n\x1b[31mtimeout\x1b[0m in checkout",
    "a.xlsx": xlsx({ Runs: rows(["_x001B_[31mtimeout_x001B_[0m", 1]) }),
    "a.json": JSON.stringify({ output: "\x1b[1;31mtimeout\x1b[0m" }),
  });
  expect((await folder.find("timeout")).sort()).toEqual(["a.eml", "a.json", "a.xlsx"]);
  expect((await folder.run(["read", "a.eml"])).stdout).toContain("\ntimeout in checkout");
});
