import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { estimateTokens } from "../../src/chunk/size.ts";
import { analyse } from "../../src/search/query/query.ts";
import { fitToBudget } from "../../src/search/reply/budget.ts";
import { placed } from "../../src/search/reply/hit.ts";

const hitOf = (text, type = "text") => ({ type, text, pieces: [], ...placed(text, 1, 0) });

test("prose that must be cut keeps the sentence that answers", () => {
  const text = `${"The weather stayed mild. ".repeat(20)}The lighthouse was built in 1871.\n${"Nothing else happened. ".repeat(20)}`;
  const [hit] = fitToBudget([hitOf(text)], analyse("when was the lighthouse built"), 20).kept;
  expect(hit.content).toStartWith("The lighthouse was built in 1871.");
});

test("the budget is never passed, a first hit is never dropped, and ranges and lines stay exact", async () => {
  const piece = fc.constantFrom("alpha", "beta. ", "\n", "\n\n", " ", "缓存。", "😀", "    gamma");
  const hit = fc
    .tuple(fc.array(piece, { maxLength: 400, size: "max" }), fc.constantFrom("code", "text"))
    .map(([pieces, type]) => hitOf(`x${pieces.join("")}`, type));
  await fc.assert(
    fc.property(fc.array(hit, { minLength: 1, maxLength: 12 }), fc.integer({ min: 2, max: 1500 }), (hits, budget) => {
      const { kept, left } = fitToBudget(hits, analyse("gamma 缓存"), budget);
      expect(kept.length + left.length).toBe(hits.length);
      expect(kept.length).toBeGreaterThan(0);
      expect(kept.reduce((sum, { content }) => sum + estimateTokens(content), 0)).toBeLessThanOrEqual(budget);
      for (const { text, content, char_range, start_line, end_line } of kept) {
        const points = [...text];
        const lineAt = (offset) => points.slice(0, offset).join("").split("\n").length;
        expect(content).not.toBe("");
        expect(points.slice(...char_range).join("")).toBe(content);
        expect([start_line, end_line]).toEqual(char_range.map(lineAt));
      }
    }),
    { seed: 7, numRuns: 200 },
  );
});
