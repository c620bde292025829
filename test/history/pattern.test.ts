import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { patternMatcher } from "../../src/history/pattern.ts";

const { pattern } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom("a", "b", "A", ".", "\\.", "/", "[ab]", "[^a]", "[)|]", "\\d", "\\w", "\\x61", "é"),
    fc.tuple(fc.constantFrom("(", "(?:"), tie("pattern")).map(([open, inner]) => `${open}${inner})`),
  ),
  piece: fc.oneof(
    fc.tuple(tie("atom"), fc.constantFrom("", "", "*", "+", "?", "*?", "{2}", "{0,2}", "{1,}")).map((p) => p.join("")),
    fc.constantFrom("^", "$", "\\b", "|", "a", "b"),
  ),
  pattern: fc.array(tie("piece"), { maxLength: 4 }).map((pieces) => pieces.join("")),
}));
const text = fc.string({ unit: fc.constantFrom(..."abAB./1 é)"), maxLength: 8 });

test("a pattern matches what the built-in engine matches", async () => {
  await fc.assert(
    fc.property(pattern, fc.array(text), fc.constantFrom("", "i"), (source, texts, flags) => {
      const expected = texts.map((one) => new RegExp(source, flags).test(one) || one.includes(source));
      expect(texts.map(patternMatcher("path", source, flags))).toEqual(expected);
    }),
    { numRuns: 500, seed: 1 },
  );
});

test("patterns that make a backtracking engine hang get their answer", () => {
  for (const source of ["(a+)+b", "(a|aa)*b", `${".*".repeat(30)}b`, "((a*)*)*b"]) {
    const matches = patternMatcher("path", source, "");
    expect([matches("a".repeat(2000)), matches(`${"a".repeat(2000)}b`)]).toEqual([false, true]);
  }
});

test("a name that looks like a pattern finds itself", () => {
  expect(patternMatcher("author", "dependabot[bot]", "i")("dependabot[bot]")).toBe(true);
});

test.each([
  ["*.py", "not a valid regular expression"],
  ["(a", "not a valid regular expression"],
  ["(?=a)", "not supported"],
  ["(a)\\1", "not supported"],
  ["((a{999}){999}){999}", "too costly"],
  ["(){999999999}", "too costly"],
])("%s is refused", (source, cause) => {
  expect(() => patternMatcher("path", source, "")).toThrow(cause);
});
