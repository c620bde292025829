import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { locateChunks } from "../../src/chunk/locate.ts";
import { estimateTokens } from "../../src/chunk/size.ts";
import { splitSpan } from "../../src/chunk/split.ts";

const unit = fc.constantFrom(
  "a",
  "word",
  " ",
  "\n",
  "\n\n",
  ". ",
  ", ",
  "。",
  "缓存",
  "🚀",
  "👩‍👩‍👧",
  "e\u0301",
  "\u0301",
  "\t",
);
const runs = fc.array(fc.tuple(unit, fc.constantFrom(1, 1, 1, 3, 80)), { maxLength: 60, size: "max" });
const text = runs.map((parts) => parts.map(([piece, times]) => piece.repeat(times)).join(""));

test("pieces tile the text, fit, split no character, and know their place", async () => {
  await fc.assert(
    fc.property(text, fc.integer({ min: 8, max: 250 }), (given, tokens) => {
      const chunks = locateChunks(given, splitSpan(given, { start: 0, end: given.length }, tokens));
      expect(chunks.map((chunk) => chunk.text).join("")).toBe(given);
      for (const chunk of chunks) {
        const before = given.slice(0, chunk.start);
        expect(estimateTokens(chunk.text)).toBeWithin(1, tokens + 1);
        expect([chunk.text.isWellFormed(), chunk.offset, chunk.line]).toEqual([
          true,
          [...before].length,
          before.split("\n").length,
        ]);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each(["🚀", "👩‍👩‍👧", "🇳🇱", "e\u0301"])("5,000 of %s on one line are cut between characters", (character) => {
  const line = character.repeat(5000);
  for (const { start } of splitSpan(line, { start: 0, end: line.length })) expect(start % character.length).toBe(0);
});
