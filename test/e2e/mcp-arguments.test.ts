import { expect, test } from "bun:test";
import { project } from "../support/project.ts";

const FILES = {
  "src/a.py": "def needle():\n    pass\n\nneedle()\n",
  "lib/b.ts": "// needle 404\n",
  "lib/c.js": "// needle\n",
  "lib/d.md": "---\nstatus: accepted\n---\nneedle\n",
  "a, b/e.txt": "needle\n",
};
const ALL = Object.keys(FILES).sort();

test("arguments are read as they were meant", async () => {
  await using server = await project(FILES).mcp();
  const files = async (input) => [...new Set(await server.find("needle", input))].sort();
  for (const [input, expected] of [
    [{ paths: "src" }, ["src/a.py"]],
    [{ paths: '["src"]' }, ["src/a.py"]],
    [{ paths: "['src', 'lib/c.js']" }, ["lib/c.js", "src/a.py"]],
    [{ paths: "src/**,lib/*.{ts,js}" }, ["lib/b.ts", "lib/c.js", "src/a.py"]],
    [{ paths: "{lib,doc}/{b.ts,c.js}, src," }, ["lib/b.ts", "lib/c.js", "src/a.py"]],
    [{ paths: "[bc].*" }, ["lib/b.ts", "lib/c.js"]],
    [{ paths: ["a, b"] }, ["a, b/e.txt"]],
    [{ paths: [""], exclude: "[]", languages: [null] }, ALL],
    [{ file_types: "Markdown, text" }, ["a, b/e.txt", "lib/d.md"]],
    [{ filter: '{"status": {"$eq": "accepted"}}' }, ["lib/d.md"]],
    [{ rerank: "false", min_score: "0.0", wait_for_previous: true }, ALL],
    [{ query: 404, mode: "KEYWORD" }, ["lib/b.ts"]],
  ])
    expect(await files(input), JSON.stringify(input)).toEqual(expected);
  expect(await server.find("needle", { top_k: "2" })).toHaveLength(2);
  expect((await server.json("probe_list", { skipped: "False" })).total).toBe(ALL.length);
  expect((await server.json("probe_references", { symbol: "needle", kinds: "call", limit: "5" })).total).toBe(1);
  await server.json("probe_ingest", { source: 7, content: '["needle"]', metadata: '{"team": "ops"}' });
  const { results } = await server.json("probe_search", { query: "needle", filter: { team: { $eq: "ops" } } });
  expect(results).toMatchObject([{ source: "7", content: '["needle"]' }]);
  expect((await server.call("probe_read", { path: "src/a.py", start_line: "2", end_line: 2 })).content).toEqual([
    { type: "text", text: "    pass\n" },
  ]);
});

test("every tool takes a blank for each optional argument", async () => {
  await using server = await project(FILES, { git: true }).mcp();
  const needed = { query: "needle", symbol: "needle", content: "text", source: "note" };
  for (const blank of ["", null]) {
    for (const { name, inputSchema } of (await server.client.listTools()).tools) {
      const input = Object.keys(inputSchema.properties).map((key) => [key, needed[key] ?? blank]);
      const reply = await server.call(name, {
        ...Object.fromEntries(input),
        ...(name === "probe_read" && { file_path: "src/a.py" }),
        wait_for_previous: false,
      });
      expect(reply.isError, `${name}: ${reply.content[0].text}`).toBeUndefined();
    }
  }
});

test("a real mistake is an error that names the argument", async () => {
  await using server = await project(FILES).mcp();
  for (const [name, input, text] of [
    ["probe_search", { query: "a", top_k: "many" }, 'top_k must be a number, not "many"'],
    ["probe_search", { query: "a", top_k: "2.5" }, "top_k must be a whole number"],
    ["probe_search", { query: "a", pathz: ["src"] }, "no argument pathz (did you mean paths?)"],
    ["probe_search", { query: "a", constructor: 1 }, "no argument constructor"],
    ["probe_search", { query: "a", rerank: "perhaps" }, "rerank must be true or false"],
    ["probe_search", { query: "a", filter: "{status" }, "filter must be a set of keys and values"],
    ["probe_search", { query: "a", paths: { src: true } }, "paths.0 must be text"],
    ["probe_search", { query: "" }, "query is required"],
    ["probe_read", { file_path: "src/a.py", start_line: 0 }, "start_line must be at least 1"],
    ["probe_read", { file_path: "src/a.py", line_start: 1, start_line: 2 }, "line_start and start_line"],
  ])
    expect(await server.call(name, input)).toEqual({
      isError: true,
      content: [{ type: "text", text: expect.stringContaining(text) }],
    });
});
