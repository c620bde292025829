import { expect, test } from "bun:test";
import { checkCitations } from "../../../src/operations/ask/citations.ts";

const PASSAGES = [
  { file: "src/retry.ts", start_line: 10, end_line: 20, content: "wait(delays[7], grid[0][9])" },
  { file: "docs/my guide.md", start_line: 1, end_line: 5, content: "Retries wait." },
];

async function check(pieces) {
  const cited = new Set();
  const stream = (async function* () {
    yield* pieces;
  })();
  return [(await Array.fromAsync(checkCitations(stream, PASSAGES, cited))).join(""), [...cited]];
}

test.each([
  ["It waits [1].", "It waits [1].", [1]],
  ["It waits[2][1].", "It waits[2][1].", [2, 1]],
  ["It waits [9]. Then [0] it stops [3]", "It waits. Then it stops", []],
  ["It waits [9][1] and [2][9] stops", "It waits [1] and [2] stops", [1, 2]],
  ["A [1, 9] b [1-999999999999] c 【2】 d [^1] e [Source 2]", "A [1] b [1][2] c [2] d [1] e [2]", [1, 2]],
  ["A [src/retry.ts:12] b [docs/my guide.md:1-5]", "A [1] b [2]", [1, 2]],
  ["A [src/retry.ts:99] b [src/invented.ts:12].", "A b.", []],
  ["Use `xs[9]` or ``a`[9]`` [9]", "Use `xs[9]` or ``a`[9]``", []],
  ["```js\nconst a = [9];\n  b[1]\n```\nSo [2].", "```js\nconst a = [9];\n  b[1]\n```\nSo [2].", [2]],
  ["A stray ` tick\nends with its line [9].", "A stray ` tick\nends with its line.", []],
  ["It reads delays[7] and grid[0][9], not other[7].", "It reads delays[7] and grid[0][9], not other.", []],
  ["See [the guide](x), [], [1:2], [a [1] and [open", "See [the guide](x), [], [1:2], [a [1] and [open", [1]],
  ["\n<think>Maybe [2]?</think>\n\nIt waits [1].\n", "It waits [1].", [1]],
  ["<b>Bold</b> 🚀", "<b>Bold</b> 🚀", []],
])("%j becomes %j, however it is cut into pieces", async (answer, expected, cited) => {
  expect(await check([answer])).toEqual([expected, cited]);
  expect(await check([...answer])).toEqual([expected, cited]);
});
