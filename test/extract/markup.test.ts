import { expect, test } from "bun:test";
import { read } from "../support/documents.ts";

test("MDX is Markdown", async () => {
  const { type, paths } = await read(
    "a.mdx",
    'import T from "t";\n\n# Guide {/* guide */}\n\n<T>\n## Retries\ntext\n</T>',
  );
  expect([type, paths]).toEqual(["markdown", [undefined, "Guide", "Guide > Retries"]]);
});

test("reStructuredText ranks headings by the order of their styles", async () => {
  const text = `=====\nGuide\n=====\n\none::\n\n  No\n  ---\n\n.. _retries:\n\nThe :class:\`~Retry\` type\n========================\ntwo\n\n----\n\nDeep\n~~~~\nthree\n\nNext\n====\nfour\n`;
  const { chunks, language } = await read("a.rst", text);
  expect(language).toBe("rst");
  expect(chunks.map(({ headerPath, line }) => [headerPath, line])).toEqual([
    ["Guide", 1],
    ["Guide > The Retry type", 10],
    ["Guide > The Retry type > Deep", 18],
    ["Guide > Next", 22],
  ]);
});

test("AsciiDoc headings keep their anchors, and listings hold none", async () => {
  const text = "= Guide\n:toc:\n\none\n\n[source]\n----\n\n== No\n----\n\n[[retries]]\n== Retries\ntwo\n";
  const { chunks } = await read("a.adoc", text);
  expect(chunks.map(({ headerPath, line }) => [headerPath, line])).toEqual([
    ["Guide", 1],
    ["Guide > Retries", 12],
  ]);
});
