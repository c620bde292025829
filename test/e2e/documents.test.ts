import { expect, test } from "bun:test";
import { cidPdf, docx, lockedPdf, paragraph, pdf } from "../support/documents.ts";
import { project } from "../support/project.ts";

async function hits(folder, query) {
  return (await folder.json(["search", "--mode", "keyword", query])).results;
}

test("every format is found with its type and heading, and no library prints", async () => {
  const prose = "<p>The scheduler retries each failed job, after a delay that doubles.</p>".repeat(9);
  const folder = project({
    "a.PDF": await pdf([
      [["The opening page has some text.", 72, 200]],
      [
        ["Guide", 72, 170, 18],
        ["aardvark", 72, 200],
      ],
    ]),
    "cjk.pdf": await cidPdf("bbbab4e6cafdbedd"),
    "a.docx": docx(paragraph("Guide", "Heading1") + paragraph("badger")),
    "a.html": `<nav>walrus</nav><script>walrus()</script><div><h1>Guide</h1><p>cheetah</p>${prose}</div>`,
    "a.ipynb": JSON.stringify({ cells: [{ cell_type: "markdown", source: "# Guide\ndolphin" }] }),
    "a.mdx": "---\ntitle: Guide\n---\nelephant",
    "toml.md": '+++\ntitle = "Guide"\n+++\nferret',
    "a.rst": "Guide\n=====\n\ngazelle",
    "a.adoc": "= Guide\n\nhamster",
    "a.json": '{"Guide": "iguan\\u00e1"}',
    "a.yaml": "Guide: jaguar",
    "a.toml": '[Guide]\nname = "koala"',
    "a.csv": "name,size\nlemur,2\n",
  });
  const indexed = await folder.run(["index", "--no-embed", "--json"]);
  expect(JSON.parse(indexed.stdout)).toMatchObject({ files_indexed: 13, files_skipped: 0 });
  expect(indexed.stderr).toBe("");

  const query = "aardvark 缓存 badger cheetah dolphin elephant ferret gazelle hamster iguana jaguar koala lemur";
  const { results } = await folder.json(["search", "--mode", "keyword", "-k", "20", query]);
  expect(Object.fromEntries(results.map((hit) => [hit.file, [hit.type, hit.header_path, hit.page]]))).toEqual({
    "a.PDF": ["pdf", "Guide", 2],
    "cjk.pdf": ["pdf", null, 1],
    "a.docx": ["docx", "Guide", null],
    "a.html": ["html", "Guide", null],
    "a.ipynb": ["code", "Guide", null],
    "a.mdx": ["markdown", "Guide", null],
    "toml.md": ["markdown", "Guide", null],
    "a.rst": ["text", "Guide", null],
    "a.adoc": ["text", "Guide", null],
    "a.json": ["text", "Guide", null],
    "a.yaml": ["text", "Guide", null],
    "a.toml": ["text", "Guide", null],
    "a.csv": ["text", null, null],
  });
  expect(await folder.find("walrus")).toEqual([]);
  expect((await folder.run(["read", "a.PDF", "--page", "2"])).stdout.trim()).toBe("# Guide\n\naardvark");
});

const NOTE = "---\nstatus: open\n---\nGuide\n=====\n\nOpening words.\n\n## Menu\n\nCafé crème for all.\n";

test.each([
  ["a byte-order mark and CRLF", `\ufeff${NOTE.replaceAll("\n", "\r\n")}`],
  ["CR", NOTE.replaceAll("\n", "\r")],
  ["UTF-16BE", Buffer.from(`\ufeff${NOTE}`, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(NOTE, "latin1")],
  ["decomposed accents", NOTE.normalize("NFD")],
])("a file saved with %s gives the clean file's hit", async (_name, content) => {
  const [hit] = await hits(project({ "NOTE.MD": content }), "crème");
  expect(hit).toMatchObject({ header_path: "Guide > Menu", start_line: 9, end_line: 11, metadata: { status: "open" } });
  expect(hit.content.normalize()).toContain("Café crème");
});

test("a guessed encoding is said", async () => {
  const folder = project({ "a.txt": Buffer.from("bbbab4e6cafdbedd", "hex") });
  expect(await folder.find("缓存")).toEqual(["a.txt"]);
  expect((await folder.json(["list"])).files[0].notice).toContain("gb18030");
});

test("an image is skipped without a warning", async () => {
  const folder = project({ "a.txt": "text", "a.png": Buffer.from("89504e470d0a1a0a0000000d49484452", "hex") });
  expect(await folder.json(["index", "--no-embed"])).toMatchObject({ files_indexed: 1, files_failed: 0 });
});

test("bad documents are skipped with their reasons, and the rest is indexed", async () => {
  const whole = await pdf([[["aardvark", 72, 200]]]);
  const folder = project({
    "good.pdf": whole,
    "locked.pdf": await lockedPdf(),
    "scan.pdf": await pdf([[]]),
    "cut.pdf": whole.subarray(0, 200),
    "page.pdf": "<html>Not found</html>",
    "bomb.docx": docx(paragraph("a".repeat(20_000_000))),
  });
  expect(await folder.find("aardvark")).toEqual(["good.pdf"]);
  const { files } = await folder.json(["list", "--skipped"]);
  expect(Object.fromEntries(files.map(({ file, reason }) => [file, reason]))).toEqual({
    "locked.pdf": expect.stringContaining("password-protected"),
    "scan.pdf": expect.stringContaining("OCR"),
    "cut.pdf": expect.stringContaining("truncated"),
    "page.pdf": expect.stringContaining("web page"),
    "bomb.docx": expect.stringContaining("far more than its size"),
  });
});

test("a note's inline images do not count against the size limit, and its text does", async () => {
  const image = `![](data:image/png;base64,${"iVBORw0K".repeat(400_000)})`;
  const folder = project({
    "note.md": `# Trip\n\n${image}\n\nThe quokka smiled.\n`,
    "long.md": `${image}\n\n${"The wombat dug on and on.\n".repeat(90_000)}`,
  });
  const [hit] = await hits(folder, "quokka");
  expect(hit).toMatchObject({ file: "note.md", end_line: 5 });
  expect(hit.content).not.toContain("iVBOR");
  const reason = "too large: 2.2 MB is over the size limit of 2 MB (index.max_file_mb)";
  expect(await folder.skipped()).toEqual({ "long.md": reason });
  const { warnings } = await folder.json(["search", "--mode=keyword", "--path=long.md", "wombat"]);
  expect(warnings.join()).toContain("probe config set index.max_file_mb");

  await folder.json(["config", "set", "index.max_file_mb", "3"]);
  expect(await folder.indexed()).toEqual(["long.md", "note.md"]);
  await folder.json(["config", "unset", "index.max_file_mb"]);
  expect(await folder.indexed()).toEqual(["note.md"]);
});
