import { expect, test } from "bun:test";
import { numbered, project } from "../support/project.ts";

const TEXT = { args: ["--replies", "text"] };
const FILES = {
  "src/retry.ts":
    "/** Waits. */\nexport class Retry {\n  delay(\n    n: number,\n  ): number {\n    return 2 ** n;\n  }\n}\n\nexport const LIMIT = 3;\n",
  "src/cart.rs": "impl Cart {\n    fn total(&self) -> u32 {\n        0\n    }\n}\n",
  "src/deps.h": "#  define COPY(d, s) memcpy(d, s)\n",
  "guide.md": "# Guide\n\n## Install\n\n```sh\n# not a heading\n```\n\n## Use\n\nAsk.\n",
  "manual.rst": "Manual\n======\n\nText.\n\nSetup\n-----\n\nMore.\n",
  "project.toml": 'name = "a"\n\n[tool.ruff]\nwidth = 1\n\n[tool.mypy]\nstrict = true\n',
  "Main.hs": "main = pure ()\n",
  "plain.txt": "Only words.\n",
  ".env": "A=1\n",
};
const p = project(FILES);

test("a file's outline has its definitions with their lines and signatures", async () => {
  expect(await p.json(["outline", "src/retry.ts"])).toEqual({
    files: [
      {
        file: "src/retry.ts",
        symbols: [
          { symbol: "Retry", kind: "class", start_line: 2, end_line: 8, signature: "export class Retry" },
          { symbol: "Retry.delay", kind: "method", start_line: 3, end_line: 7, signature: "delay(n: number): number" },
          { symbol: "LIMIT", kind: "constant", start_line: 10, end_line: 10, signature: "export const LIMIT = 3" },
        ],
      },
    ],
    warnings: [],
  });
});

test.each([
  ["src/retry.ts", "  2-8 export class Retry\n    3-7 delay(n: number): number\n  10 export const LIMIT = 3\n"],
  ["src/cart.rs", "  2-4 (Cart) fn total(&self) -> u32\n"],
  ["src/deps.h", "  1 # define COPY(d, s) memcpy(d, s)\n"],
  ["guide.md", "  1-11 Guide\n    3-8 Install\n    9-11 Use\n"],
  ["manual.rst", "  1-9 Manual\n    6-9 Setup\n"],
  ["project.toml", "  1-2 name\n  3-7 tool\n    3-5 ruff\n    6-7 mypy\n"],
])("the outline of %s reads as a tree", async (file, lines) => {
  expect((await p.run(["outline", file])).stdout).toBe(`${file}\n${lines}`);
});

test.each([
  [["nowhere"], 1, "nowhere does not exist"],
  [["guide.md/below"], 1, "does not exist"],
  [["*.{hs,md}"], 0, "leaves out 1 file that probe cannot parse (haskell)"],
  [[".env"], 1, "is not indexed"],
  [[".."], 1, "outside"],
  [["--max-tokens", "0"], 2, "--max-tokens must be at least"],
  [["plain.txt"], 0, "has no headings"],
  [["*.txt"], 0, "No definition or heading in 1 file"],
])("outline %j says what is wrong", async (args, code, text) => {
  expect(await p.run(["outline", ...args])).toMatchObject({ code, stderr: expect.stringContaining(text) });
});

const CROWD = {
  "zoo/money.py": "def to_cents(amount):\n    return amount * 100\n\n\ndef spare_part(amount):\n    return 0\n",
  // Its names stand in every file, as a variable, in a comment, in a string and in the path of an import.
  "zoo/old/misc.py": "def value():\n    pass\n\n\ndef old_helper():\n    pass\n\n\ndef money():\n    pass\n",
  ...numbered(
    60,
    (i) => `app/page${i}.py`,
    (i) =>
      `from zoo.money import to_cents\n\n\ndef страница_${i}(value):\n    # was old_helper\n    return to_cents(value), "old_helper"\n`,
  ),
};
const symbolsOf = ({ files }) => files.flatMap(({ symbols }) => symbols.map(({ symbol }) => symbol));

test("a map keeps the most used definition, and counts uses from outside its folder", async () => {
  const crowd = project(CROWD);
  for (const path of [[], ["zoo"], ["*.py"]]) {
    const map = await crowd.json(["outline", ...path, "--max-tokens", "60"]);
    expect(symbolsOf(map)).toEqual(["to_cents"]);
    expect(map.warnings).toEqual([expect.stringMatching(/^Left out \d+ symbols?; raise max_tokens/)]);
  }
  expect(symbolsOf(await crowd.json(["outline", "zoo/m*"]))).toEqual(["to_cents", "spare_part"]);
  expect(symbolsOf(await p.json(["outline", "*.md"]))).toEqual(["Guide", "Guide > Install", "Guide > Use"]);
});

test.each([
  [
    "Java",
    "core/Zed.java",
    "public class Zed {\n  Zed() {}\n}\n",
    "app/A#.java",
    "import core.Zed;\nclass A# {\n  A#() { new Zed(); }\n}\n",
    "Zed",
  ],
  [
    "Go",
    "zed/a.go",
    "package zed\nfunc Open() {}\n",
    "app/a#.go",
    "package app\nfunc a#() {\n  zed.Open()\n}\n",
    "Open",
  ],
  [
    "Rust",
    "zed.rs",
    "pub fn open() {}\npub struct Path {\n  a: u8,\n}\n",
    "a#.rs",
    "use crate::zed::open;\nuse std::path::Path;\nfn a#(p: Path) {\n  open()\n}\n",
    "open",
  ],
  [
    "TypeScript",
    "zed.ts",
    "export function open() {}\n",
    "a#.js",
    'import { open } from "./zed";\nfunction a#() {\n  open();\n}\n',
    "open",
  ],
])("a map of %s starts from what the other files import", async (_, file, text, user, use, symbol) => {
  const users = numbered(
    8,
    (i) => user.replace("#", i),
    (i) => use.replaceAll("#", i),
  );
  expect(symbolsOf(await project({ [file]: text, ...users }).json(["outline", "--max-tokens", "60"]))).toEqual([
    symbol,
  ]);
});

test("the budget covers the whole reply in every form, and is used", async () => {
  const crowd = project(CROWD);
  await using json = await crowd.mcp();
  await using text = await crowd.mcp(TEXT);
  for (const max_tokens of [30, 100, 500]) {
    const flags = ["outline", "--max-tokens", String(max_tokens)];
    const replies = [];
    for (const server of [json, text])
      replies.push((await server.call("probe_outline", { max_tokens })).content[0].text);
    const { stdout, stderr } = await crowd.run(flags);
    for (const reply of [...replies, stdout + stderr, (await crowd.run([...flags, "--json"])).stdout]) {
      expect(reply.length).toBeLessThanOrEqual(max_tokens * 4);
      expect(reply.length).toBeGreaterThan(max_tokens * 4 - 150);
    }
    expect(JSON.parse(replies[0])).toEqual(await crowd.json(flags));
  }
});

test("a client sees an edit, and a huge file loses its members before its classes", async () => {
  const own = project(FILES);
  await using server = await own.mcp();
  expect(symbolsOf(await server.json("probe_outline", { file_path: "src/cart.rs" }))).toEqual(["Cart.total"]);
  const methods = Array.from({ length: 30 }, (_, i) => `    def метод_${i}(self): pass\n`).join("");
  own.write({ "big.py": Array.from({ length: 100 }, (_, i) => `class C${i}:\n${methods}`).join("") });
  const reply = await server.json("probe_outline", { path: "big.py" });
  expect(symbolsOf(reply)).toContain("C99");
  expect(reply).toEqual({ files: expect.any(Array), warnings: [expect.stringMatching(/^Left out/)] });
  expect(symbolsOf(await own.json(["outline", "big.py"]))).toHaveLength(3100);
});
