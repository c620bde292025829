import { expect, test } from "bun:test";
import { numbered, project } from "../support/project.ts";

const TEXT = { args: ["--replies", "text"] };
const FILES = {
  "cart.py":
    'def total(items):\n    """Adds the prices."""\n    return sum(items)\n\n\ndef checkout():\n    return total([1])\n',
  "notes.md": "# Notes\r\n\r\nTotals are in cents.\r\n",
  ".env": "A=1",
};
const textOf = ({ content }) => content.map(({ text }) => text).join("\n");

test("every tool answers in text, and each line of code starts with its number", async () => {
  await using server = await project(FILES, { git: true }).mcp(TEXT);
  const reply = async (name, input) => textOf(await server.call(`probe_${name}`, input));
  expect(await reply("read", { file_path: "notes.md", start_line: 2 })).toBe(
    "notes.md:2-3 (of 3 lines)\n2\t\n3\tTotals are in cents.",
  );
  expect(await reply("definition", { symbol: "total" })).toBe(
    "cart.py:1-3 total (function)\n1\tdef total(items)\ndoc: Adds the prices.",
  );
  expect(await reply("definition", { symbol: "checkout", body: true })).toBe(
    "cart.py:6-7 checkout (function)\n6\tdef checkout():\n7\t    return total([1])",
  );
  expect(await reply("definition", { symbol: "totl" })).toContain("Did you mean total?");
  expect(await reply("references", { symbol: "total" })).toBe(
    "1 reference to total\ndefined at cart.py:1-3 total (function)\n\ncart.py\n7\treturn total([1])  [call in checkout]",
  );
  expect(await reply("call_graph", { symbol: "total" })).toContain("Callers:\n  cart.py:6-7 checkout [call on line 7]");
  expect(await reply("history", { at: "total" })).toMatch(
    /^[\da-f]{12} [\d-]{10} Test Author: Add files\n.*\+def total.*1 commit changed cart.py:1-3 total/s,
  );
  expect(await reply("list")).toBe("2 files\ncart.py\nnotes.md");
  expect(await reply("list", { paths: ".env" })).toMatch(/^0 files\n\nwarning: .*\.env/);
  expect(await reply("list", { skipped: true })).toMatch(/^\.env: \w/m);
  expect(await reply("ask", { question: "checkout" })).toMatch(/^\[1\] cart.py:\d-7.*^6\tdef checkout\(\):$/ms);
  expect(await reply("status")).toContain("total_files: 2\n");
  expect(await reply("index", { embed: false })).toContain("files_skipped: 2\n");
  expect(await reply("ingest", { source: "memo", content: "Hello" })).toContain("chunks_created: 1\n");
  expect(await reply("remove", { source: "memo" })).toContain("removed: true");
  expect(await reply("clear")).toContain("files_removed: 2\n");
});

test.each(["json", "text"])("no %s reply passes 40,000 bytes, and a cut one says how to get the rest", async (form) => {
  const body = Array.from({ length: 1500 }, (_, i) => `    печать("строка номер ${i} 😀", needle())\n`).join("");
  const files = {
    "big.py": `def needle():\n    pass\n\ndef big():\n${body}`,
    "blank.txt": `${"\n".repeat(30_000)}${"я😀".repeat(15_000)}\nend\n`,
    ...numbered(
      300,
      (i) => `${"каталог".repeat(12)}/${i}.txt`,
      (i) => `needle ${i} ${"слово ".repeat(100)}`,
    ),
  };
  await using server = await project(files).mcp({ args: ["--replies", form] });
  for (const [name, input, start] of [
    ["probe_list", {}, "big.py"],
    ["probe_definition", { symbol: "big", body: true }, "строка номер 100 "],
    ["probe_references", { symbol: "needle", all: true }, "строка номер 50 "],
    ["probe_search", { query: "needle слово", mode: "keyword", top_k: 100, max_tokens: 100_000 }, "слово слово"],
  ]) {
    const text = textOf(await server.call(name, input));
    expect(Buffer.byteLength(text), name).toBeLessThanOrEqual(40_000);
    expect(text).toContain(start);
    expect(text).toMatch(/to fit one reply.*for the rest/);
    if (form === "json") expect(JSON.parse(text)).toBeObject();
  }
  let whole = "";
  for (let input = { file_path: "blank.txt" }; input; ) {
    const reply = await server.call("probe_read", input);
    expect(Buffer.byteLength(textOf(reply))).toBeLessThanOrEqual(40_000);
    const [part, rest] = reply.content;
    whole += form === "json" ? part.text : part.text.replace(/^.*\n/, "").replace(/^\d+\t/gm, "");
    input = rest && { ...input, ...JSON.parse(rest.text.slice(rest.text.indexOf("{"))) };
  }
  const comparable = (text) => (form === "json" ? text : text.replaceAll("\n", ""));
  expect(comparable(whole) === comparable(files["blank.txt"])).toBe(true);
});
