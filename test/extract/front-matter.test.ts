import { expect, test } from "bun:test";
import { splitFrontMatter } from "../../src/extract/front-matter.ts";
import { read } from "../support/documents.ts";

test.each([
  ["status: accepted\ntags: [a, 2]", { status: "accepted", "list:tags": ["a", "2"] }],
  ["version: 1.10\ndraft: True\nowner:", { version: "1.10", draft: "true" }],
  ["date: 2024-1-5", { date: "2024-01-05" }],
  ["date: 2024-01-05 10:30:00 +02:00", { date: "2024-01-05T08:30:00.000Z" }],
  ['quoted: "2024-1-5"', { quoted: "2024-1-5" }],
  ["review:\n  state: open\n  by: [qa]", { "review.state": "open", "list:review.by": ["qa"] }],
  ["list:tags: one", { "list:tags": ["one"] }],
])("%p", (yaml, metadata) => {
  const text = `---\n${yaml}\n---\nbody`;
  expect(splitFrontMatter(text)).toEqual({ metadata, bodyStart: text.indexOf("body") });
});

test("TOML front matter", () => {
  const { metadata } = splitFrontMatter('+++\ntitle = "T"\ndate = 2024-01-05\ntags = ["a"]\n+++\n');
  expect(metadata).toEqual({ title: "T", date: "2024-01-05", "list:tags": ["a"] });
});

test("front matter after a byte-order mark, with CRLF, keeps its lines", async () => {
  const { metadata, chunkWith } = await read("A.MD", "\ufeff---\r\na: b\r\n---\r\n# One\r\nx\r\n# Two\r\ny");
  expect(metadata).toEqual({ a: "b" });
  expect(chunkWith("# Two").line).toBe(6);
});

test.each(["---\ntitle: [open\nb: c\n---\n", "---\ntitle: never closed\n\n", "---\na: *nowhere\n---\n"])(
  "the malformed %p is only text",
  async (start) => {
    const { metadata, paths } = await read("a.md", `${start}## Retries\ntext`);
    expect(metadata).toEqual({});
    expect(paths.filter(Boolean)).toEqual(["Retries"]);
  },
);

test("a section between two rules is not front matter", () => {
  expect(splitFrontMatter("---\n# Title\n\n---\n").bodyStart).toBe(0);
});
