import { expect, test } from "bun:test";
import { docx, paragraph } from "../support/documents.ts";
import { rows, xlsx } from "../support/office.ts";
import { project } from "../support/project.ts";

test("an ingested source never hides a project file of the same name", async () => {
  const p = project({ "README.md": "aardvark own", "docs/a.md": "other" });
  const ingest = (source) => p.json(["ingest", "-", "--source", source], { stdin: Buffer.from("aardvark outside") });
  const { file } = await ingest("README.md");
  expect((await p.find("aardvark")).sort()).toEqual([file, "README.md"]);
  expect(await p.json(["read", "README.md"])).toMatchObject({
    content: "aardvark own",
    warnings: [expect.stringContaining(file)],
  });
  expect((await p.json(["read", file])).content).toBe("aardvark outside");

  await ingest("docs");
  expect((await p.json(["read", "docs"])).content).toBe("aardvark outside");
});

test("a folder is ingested file by file, says what it left out, and is removed as one", async () => {
  const p = project({
    "../home/papers/a.md": "aardvark",
    "../home/papers/deep/b.docx": docx(paragraph("badger")),
    "../home/papers/bad.pdf": "%PDF-1.4 nothing",
    "../home/papers/.env": "TOKEN=aardvark",
  });
  await p.json(["ingest", "-", "--source", "papers/own"], { stdin: Buffer.from("cheetah") });
  const args = ["ingest", "../home/papers", "--source", "papers", "--meta", "kind=paper"];
  expect(await p.json(args)).toMatchObject({
    chunks_created: 2,
    files: [{ source: "papers/a.md" }, { source: "papers/deep/b.docx" }],
    skipped: [
      { file: ".env", reason: expect.stringContaining("secrets") },
      { file: "bad.pdf", reason: expect.stringMatching(/^it is a damaged/) },
    ],
  });
  expect((await p.run(args)).stdout).toContain("Left out bad.pdf");
  expect(await p.find("aardvark badger", "--where", "kind=paper")).toHaveLength(2);
  expect(await p.json(["remove", "papers"])).toMatchObject({ files_removed: 2 });
  expect(await p.find("aardvark badger cheetah")).toHaveLength(1);
});

test("a folder that the project ignores can be ingested, and one with nothing to read fails", async () => {
  const p = project({ ".gitignore": "private/\n", "private/a.md": "aardvark", "bad/a.pdf": "no" }, { git: true });
  expect((await p.json(["ingest", "private"])).files).toMatchObject([{ source: p.path("private/a.md") }]);
  expect(await p.run(["ingest", "bad"])).toMatchObject({ code: 1, stdout: expect.stringContaining("not a PDF") });
  expect((await p.run(["ingest", "."])).code).toBe(2);
});

test("a workbook on standard input is known by its look", async () => {
  const p = project({});
  await p.json(["ingest", "-", "--source", "stock"], { stdin: xlsx({ Stock: rows(["aardvark #N/A"]) }) });
  const [hit] = (await p.json(["search", "aardvark", "--mode=keyword"])).results;
  expect([hit.header_path, hit.metadata?.["list:tags"]]).toEqual(["Stock", undefined]);
});
