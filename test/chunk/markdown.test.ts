import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { CHUNK_TOKENS, estimateTokens } from "../../src/chunk/size.ts";
import { read } from "../support/documents.ts";

const markdown = (text) => read("notes.md", text);
const PROSE = "The scheduler retries a failed job. ";

test("each section has its heading path and line", async () => {
  const { chunks } = await markdown("intro\n# Guide\none\n### Deep ###\ntwo\n## Retries\nthree\n# Other\nfour");
  expect(chunks.map(({ headerPath, line }) => [headerPath, line])).toEqual([
    [undefined, 1],
    ["Guide", 2],
    ["Guide > Deep", 4],
    ["Guide > Retries", 6],
    ["Other", 8],
  ]);
});

test("setext headings count, and rules do not", async () => {
  const { paths } = await markdown("Guide\n=====\none\n\nRetries\n---\ntwo\n\n---\n\n- item\n---\n");
  expect(paths).toEqual(["Guide", "Guide > Retries"]);
});

test("a hash in a fence or a comment is no heading", async () => {
  const text = "# A\n````md\n```\n# no\n```\n````\n- ~~~\n  # no\n  ~~~\n<!--\n# no\n-->\n#hashtag\n# B\nb";
  expect((await markdown(text)).paths).toEqual(["A", "B"]);
});

test.each([
  ["## The `__init__` **file** { #init }", "The __init__ file"],
  ["## [1.2.0](changes.md) ![badge](b.svg)", "1.2.0"],
  ["## C#", "C#"],
  ["## `Vec<a>` and *args", "Vec<a> and *args"],
  ['<h1 align="center">Probe</h1>', "Probe"],
])("the title of %p is %p", async (heading, title) => {
  expect((await markdown(`${heading}\ntext`)).paths).toEqual([title]);
});

test("front matter and bare headings join what follows", async () => {
  expect((await markdown("---\na: b\n---\n# Guide\n## Retries\n\ntext")).paths).toEqual(["Guide > Retries"]);
});

test("a title in front matter heads a document that has no top heading", async () => {
  expect((await markdown("---\ntitle: Guide\n---\n## Retries\ntext")).paths).toEqual(["Guide > Retries"]);
  expect((await markdown("---\ntitle: Page\n---\n# Guide\ntext")).paths).toEqual(["Guide"]);
});

test("a heading stays with a long paragraph", async () => {
  const { chunks } = await markdown(`# ${"Title ".repeat(75)}\n\n${PROSE.repeat(100)}`);
  expect(chunks[0].text).toContain(PROSE);
  expect(chunks.length).toBeGreaterThan(3);
});

test("a fence somewhat over the size stays whole", async () => {
  const fence = `\`\`\`js\n${"retry(job, delay);\n\n".repeat(70)}\`\`\`\n`;
  expect(estimateTokens(fence)).toBeGreaterThan(CHUNK_TOKENS);
  expect((await markdown(`${PROSE.repeat(15)}\n${fence}${PROSE}`)).chunkWith(fence).text).toBe(fence);
});

test("a long table is cut between rows, and its later parts carry the header", async () => {
  const { chunks } = await markdown(`# T\n| Name | Delay |\n|---|---|\n${"| backoff | 2 seconds |\n".repeat(200)}`);
  expect(chunks[0].context).toBeUndefined();
  expect(new Set(chunks.slice(1).map((chunk) => chunk.context))).toEqual(new Set(["| Name | Delay |"]));
  expect(chunks.every((chunk) => chunk.text.endsWith("|\n"))).toBe(true);
});

test.each(["md", "rst", "adoc", "csv", "json", "jsonl", "yaml", "toml", "txt"])(
  "any .%s text is kept as it is, and tiled by chunks of bounded size",
  async (extension) => {
    const marks = [
      ...'\n\n\n\n #|-=`"{}[],:😀',
      "# a\n",
      "```\n",
      "---\n",
      "|-|\n",
      "a: ",
      "a = 1\n",
      "[t]\n",
      ".. _a:\n",
    ];
    const pieces = fc.array(fc.constantFrom(...marks, PROSE.repeat(9), "😀".repeat(200)), { size: "large" });
    const holds = fc.asyncProperty(pieces, async (parts) => {
      const { text, chunks } = await read(`a.${extension}`, parts.join(""));
      expect(text).toBe(parts.join(""));
      expect(chunks.filter((chunk) => !chunk.text.isWellFormed() || estimateTokens(chunk.text) > 550)).toEqual([]);
    });
    await fc.assert(holds, { seed: 1, numRuns: 60 });
  },
);
