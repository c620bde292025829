import { expect, test } from "bun:test";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { pdf } from "../support/documents.ts";
import { project } from "../support/project.ts";

const hits = async (p, query, ...flags) => (await p.json(["search", query, "--mode=keyword", ...flags])).results;

test("ingested text is found with its source and metadata, replaced whole, and removed", async () => {
  const p = project({ "a.md": "badger" }, { git: true });
  await using server = await p.mcp();
  const source = "https://example.com/../../page?a=1";
  const content = "<html><body><h1>Digging</h1><script>zebra()</script><p>The aardvark digs.</p></body></html>";
  await server.json("probe_ingest", { source, content, metadata: { tags: ["zoo"], year: 2024 } });
  expect(await hits(p, "aardvark")).toMatchObject([
    { source, header_path: "Digging", metadata: { "list:tags": ["zoo"], year: "2024" } },
  ]);
  expect(await server.json("probe_ingest", { source, content: "The camel walks.", format: "text" })).toMatchObject({
    replaced: true,
  });
  expect(await server.find("aardvark zebra")).toEqual([]);
  expect((await server.call("probe_read", { file_path: source })).content[0].text).toBe("The camel walks.");
  expect(p.git("status", "--porcelain")).toBe("");
  await server.json("probe_remove", { source });
  expect([await server.find("camel"), readdirSync(p.path(".probe/ingested"))]).toEqual([[], []]);
});

test("it survives clear, index --full and a deleted database", async () => {
  const p = project({ ".probe/config.yaml": "index: { include: [src] }", ".gitignore": "*.md\n" });
  await p.json(["ingest", "-", "--source", "note", "--meta", "a=1"], { stdin: Buffer.from("aardvark") });
  for (const harm of [
    () => p.json(["clear"]),
    () => p.json(["index", "--full", "--no-embed"]),
    () => rmSync(p.path(".probe/probe.db")),
  ]) {
    await harm();
    expect(await hits(p, "aardvark")).toMatchObject([{ source: "note", metadata: { a: "1" } }]);
  }
});

test("a PDF from anywhere keeps its pages, and is removed by its path", async () => {
  const p = project({
    "../home/zoo.pdf": await pdf([[["The aardvark digs.", 72, 200]], [["The badger sleeps.", 72, 200]]]),
  });
  await p.json(["ingest", "../home/zoo.pdf"]);
  expect(await hits(p, "badger")).toMatchObject([{ page: 2, content: "The badger sleeps." }]);
  await p.json(["remove", "../home/zoo.pdf"]);
  expect(await hits(p, "badger")).toEqual([]);
});

test("a replacement that fails keeps the earlier text, and remove leaves project files alone", async () => {
  const p = project({ "a.md": "aardvark", "bad.pdf": "%PDF-1.4 nothing", "blank.txt": " \n" });
  await p.json(["ingest", "a.md", "--source", "note"]);
  for (const file of ["bad.pdf", "blank.txt"])
    expect((await p.run(["ingest", file, "--source", "note"])).code).not.toBe(0);
  expect(await p.run(["remove", "a.md"])).toMatchObject({ code: 1, stderr: expect.stringContaining(".probeignore") });
  expect(existsSync(p.path("a.md"))).toBe(true);
  expect((await p.json(["read", "note"])).content).toBe("aardvark");
});

test("filters see front matter, rules, and the built-in attributes", async () => {
  const p = project({
    "adr/1.md": "---\nstatus: accepted\ntags: [auth, api]\ndate: 2024-03-01\n---\nneedle one",
    "adr/2.md": "---\nstatus: draft\n---\nneedle two",
    "c.py": "needle = 3",
    ".probe/config.yaml": 'metadata: [{ path: "adr/**", set: { kind: decision } }]',
  });
  const found = async (...flags) => (await p.find("needle", ...flags)).sort().join(" ");
  const filtered = (filter) => found("--filter", JSON.stringify(filter));
  expect(await filtered({ $and: [{ kind: { $eq: "decision" } }, { "list:tags": { $nin: ["auth"] } }] })).toBe(
    "adr/2.md",
  );
  expect(await filtered({ $or: [{ date: { $gte: "2024-02" } }, { language: { $eq: "python" } }] })).toBe(
    "adr/1.md c.py",
  );
  expect(await found("--where", "status=draft", "--where", "status=accepted", "--where", "list:tags=api")).toBe(
    "adr/1.md",
  );
  expect((await p.json(["search", "needle", "--mode=keyword", "--where", "tags=api"])).warnings.join()).toContain(
    "did you mean list:tags",
  );
  p.write({ ".probe/config.yaml": 'metadata: [{ path: "*.py", set: { kind: decision } }]' });
  expect(await found("--where", "kind=decision")).toBe("c.py");
});
