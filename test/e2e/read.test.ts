import { expect, test } from "bun:test";
import { project } from "../support/project.ts";

const DELAY = "  /** Doubles each time. */\n  delay(n: number) {\n    return 2 ** n;\n  }\n";
const FILES = {
  "src/retry.ts": `export class Retry {\n${DELAY}}\n`,
  "src/clock.ts": "export class Clock {\n  delay() {}\n}\n",
  "guide.md": "# Guide\n\n## Install\n\nRun it.\n\n### Linux\n\nUse apt.\n\n## Use\n\nAsk.\n",
  "log:2": "a name with a colon\n",
};
const p = project(FILES);
const read = async (...args) => (await p.run(["read", ...args])).stdout;

test("a symbol is read whole, with its doc comment", async () => {
  expect(await p.json(["read", "--symbol", "Retry.delay"])).toMatchObject({
    file: "src/retry.ts",
    symbol: "Retry.delay",
    start_line: 2,
    end_line: 5,
    content: DELAY,
    warnings: [],
  });
  expect(await read("src/retry.ts", "--symbol", "delay")).toBe(DELAY);
  expect(await read("guide.md", "--symbol", "install")).toBe("## Install\n\nRun it.\n\n### Linux\n\nUse apt.\n\n");
});

test("a name with several definitions gives one, and the places of the others", async () => {
  const { symbol, warnings } = await p.json(["read", "--symbol", "delay"]);
  expect(symbol).toBe("Clock.delay");
  expect(warnings).toEqual([expect.stringContaining("also means src/retry.ts:2-5 Retry.delay")]);
});

test("lines may follow the file's name, and be numbered", async () => {
  expect(await read("src/retry.ts:2-5")).toBe(DELAY);
  expect(await read("src/retry.ts:4", "-n")).toBe("4\t    return 2 ** n;\n");
  expect(await read("src/retry.ts:5-", "-n")).toBe("5\t  }\n6\t}\n");
  expect(await read("log:2")).toBe(FILES["log:2"]);
});

test.each([
  [[], 2, "give a file"],
  [["--symbol", "Retri"], 1, "Did you mean Retry?"],
  [["guide.md", "--symbol", "Instal"], 1, "did you mean Install?"],
  [["src/retry.ts:5-2"], 2, "swap them"],
  [["src/retry.ts:2:5"], 2, "write src/retry.ts:2-5"],
  [["src/retry.ts:0-2"], 2, "count from 1"],
  [["src/retry.ts:90-99"], 1, "from 1 to 6"],
])("read %j says what is wrong", async (args, code, text) => {
  expect(await p.run(["read", ...args])).toMatchObject({ code, stderr: expect.stringContaining(text) });
});

test("a client reads by symbol in either form, and follows a long one to its end", async () => {
  const long = `def long():\n${"    step('a fairly long line of text')\n".repeat(1500)}`;
  const own = project({ ...FILES, "long.py": `${long}\nafter = 1\n` });
  await using json = await own.mcp();
  await using text = await own.mcp({ args: ["--replies", "text"] });
  const blocks = async (server, input) => (await server.call("probe_read", input)).content.map((block) => block.text);
  expect(await blocks(json, { symbol: "Retry.delay" })).toEqual([DELAY, "src/retry.ts:2-5 Retry.delay"]);
  expect(await blocks(json, { file_path: "src/retry.ts:2-5" })).toEqual([DELAY]);
  expect(await blocks(text, { symbol: "Clock.delay", context_lines: 1 })).toEqual([
    "src/clock.ts:1-3 Clock.delay (of 3 lines)\n1\texport class Clock {\n2\t  delay() {}\n3\t}",
  ]);
  const [start, cut] = await blocks(json, { symbol: "long" });
  const [rest] = await blocks(json, { symbol: "long", ...JSON.parse(cut.slice(cut.indexOf("{"))) });
  expect(start + rest === long).toBe(true);
});
