import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { project } from "../support/project.ts";

const syntax = fc.constantFrom(
  ..."\" ' ` * ^ : ( ) { } [ + - , . _ \\ % AND OR NOT NEAR body: \0 \ud800 \u0301 缓 ก ß İ ﬁ ① 🚀 aB 1.2".split(" "),
  " ",
);
const noise = fc.string({ unit: fc.oneof(syntax, fc.string({ unit: "binary", maxLength: 1 })), maxLength: 12 });

test("no query fails, and none hides the word that it holds", async () => {
  await using server = await project({ "a.md": "The aardvark digs.", "b.py": "def f(): pass" }).mcp();
  await fc.assert(
    fc.property(noise, noise, async (before, after) => {
      expect(await server.find(`${before} aardvark ${after}`)).toContain("a.md");
      if (before.trim()) await server.find(before);
    }),
    { seed: 1, numRuns: 150 },
  );
  for (const piece of ['"', "a.", "(", "aB", "缓", "\u0301", "a ", "_"])
    await server.find(piece.repeat(10_000 / piece.length));
});
