import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { withBlock, withoutBlock } from "../../src/setup/guidance/block.ts";

const text = fc.string({
  unit: fc.constantFrom("a", " ", "\n", "\r\n", "\xe9", "\xEF\xBB\xBF", "<!-- x -->"),
  maxLength: 8,
});

test("taking the block out gives back any text exactly, also after the block was rewritten", async () => {
  await fc.assert(
    fc.property(fc.option(text, { nil: undefined }), (before) => {
      const written = withBlock(withBlock(before, "old\ntext", "f"), "new\ntext", "f");
      expect(written).toBe(withBlock(before, "new\ntext", "f"));
      expect(written).toStartWith(before ?? "");
      expect(withoutBlock(written, "f")).toBe(before);
    }),
    { numRuns: 2000, seed: 1 },
  );
});

test("what the user wrote around the block since stays", () => {
  expect(withoutBlock(`Top\n${withBlock("Mine\n", "x", "f")}\nMore\n`, "f")).toBe("Top\nMine\n\nMore\n");
  expect(withoutBlock(`${withBlock(undefined, "x", "f")}More`, "f")).toBe("More");
  expect(withoutBlock(`${withBlock("Mine", "x", "f")}\nMore`, "f")).toBe("Mine\nMore");
});

test.each([
  "<!-- probe:start -->\nMine\n",
  "<!-- probe:end -->\nMine\n<!-- probe:start -->\n",
  "<!-- probe:start -->\nMine\n<!-- probe:start -->\n<!-- probe:end -->\n",
])("markers that do not pair up are refused, since the user's text may lie between them", (broken) => {
  expect(() => withBlock(broken, "x", "f")).toThrow("left untouched");
  expect(() => withoutBlock(broken, "f")).toThrow("left untouched");
});
