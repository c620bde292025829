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

test.each([
  [
    "title: Fix: the bug\nstatus: open\ntags: [a, b]",
    { title: "Fix: the bug", status: "open", "list:tags": ["a", "b"] },
  ],
  ["globs: *.tsx\nalwaysApply: false", { globs: "*.tsx", alwaysApply: "false" }],
  ["globs:\n  - *.ts\n  - *.tsx\nby: @anna", { "list:globs": ["*.ts", "*.tsx"], by: "@anna" }],
  ["globs: [*.ts, '*.js']", { "list:globs": ["*.ts", "*.js"] }],
  ["title: [open\ndate: 2024-1-5", { title: "[open", date: "2024-01-05" }],
  ['title: "Half" quoted\nreview:\n\tstate: open', { title: '"Half" quoted', "review.state": "open" }],
  ["status:open", { status: "open" }],
  ["related: [[Other Note]]", { "list:related": ["Other Note"] }],
  [
    "authors:\n  - mail: a@example.com\n    name: Anna\n  - name: Bob\n  - Cy",
    {
      "list:authors": ["Anna", "Bob", "Cy"],
      "list:authors.name": ["Anna", "Bob"],
      "list:authors.mail": ["a@example.com"],
    },
  ],
])("%p is read as it was meant", (yaml, metadata) => {
  expect(splitFrontMatter(`---\n${yaml}\n---\nbody`)).toEqual({ metadata, bodyStart: yaml.length + 9 });
});

test("a line that is no field is named, and costs no other", async () => {
  const { metadata, notice } = await read("a.md", "---\nstatus: open\njust words\n---\ntext");
  expect([metadata, notice]).toEqual([{ status: "open" }, expect.stringContaining("just words")]);
});

test("front matter that is never closed is only text", async () => {
  const { metadata, paths } = await read("a.md", "---\ntitle: never closed\n\n## Retries\ntext");
  expect([metadata, paths.filter(Boolean)]).toEqual([{}, ["Retries"]]);
});

test.each([
  [
    "---\ntags: project, weekly meeting\n---\n#inbox #a/b\n- [ ] call #todo.",
    ["project", "weekly meeting", "inbox", "a/b", "todo"],
  ],
  ["---\nTags: one two\n---\n#one", ["one", "two"]],
  ["---\ntags: #one #two\n---\n", ["one", "two"]],
  ["# Title\n#12 #ff0000 #fff C# [a](#b) x.org/#c `a #d`\n\n```\n#e\n```\n\n    #f\n\n<!-- #g -->", undefined],
])("the tags of %p", async (text, tags) => {
  expect((await read("a.md", text)).metadata["list:tags"]).toEqual(tags);
});

test("a section between two rules is not front matter", () => {
  expect(splitFrontMatter("---\n# Title\n\n---\n").bodyStart).toBe(0);
});
