/** What `refs` and `def` show of a large or incomplete answer. */
import { expect, test } from "bun:test";
import { project } from "../support/project.ts";

const CROWD = {
  "cache.ts": "export class Cache {\n  /** Looks up. */\n  get() {\n    return 1;\n  }\n}\nnew Cache().get();\n",
  "src/many.js": "anything.get();\n".repeat(200),
  "test/some.js": "anything.get();\n".repeat(30),
};

const filesOf = ({ results }) => [...new Set(results.map(({ file }) => file))].sort();

test("hundreds of uncertain references are counted by file, and --all lists them", async () => {
  const p = project(CROWD);
  const reply = await p.json(["refs", "Cache.get"]);
  expect(reply).toMatchObject({ total: 231, truncated: true, warnings: [expect.stringContaining("--all")] });
  expect(reply.results.map(({ uncertain }) => uncertain)).toEqual([undefined, ...Array(10).fill(true)]);
  expect(reply.unlisted).toEqual([
    { file: "src/many.js", count: 190, uncertain: 190 },
    { file: "test/some.js", count: 30, uncertain: 30 },
  ]);
  expect((await p.run(["refs", "Cache.get"])).stdout).toContain("src/many.js  190 more?\ntest/some.js  30 more?\n");
  const all = await p.json(["refs", "Cache.get", "--all"]);
  expect(all).toMatchObject({ truncated: false, warnings: [] });
  expect(all.results).toHaveLength(231);
});

test("--path and --exclude narrow the uses, wherever the definition is, and a small result stays whole", async () => {
  const p = project(CROWD);
  const narrow = await p.json(["refs", "Cache.get", "--path", "test"]);
  expect(narrow).toMatchObject({ total: 30, truncated: false, definitions: [{ file: "cache.ts" }] });
  expect(narrow.results).toHaveLength(30);
  expect(filesOf(await p.json(["refs", "Cache.get", "--exclude", "src"]))).toEqual(["cache.ts", "test/some.js"]);
  expect((await p.run(["refs", "Cache.get", "--path", "gone"])).stderr).toContain("No indexed file passes");
  await using server = await p.mcp();
  const reply = await server.json("probe_references", { symbol: "Cache.get", paths: ["*.js"], exclude: ["src"] });
  expect(filesOf(reply)).toEqual(["test/some.js"]);
});

test("def --body gives the definition with its comment", async () => {
  expect((await project(CROWD).json(["def", "Cache.get", "--body"])).results).toMatchObject([
    { start_line: 3, content_line: 2, content: "  /** Looks up. */\n  get() {\n    return 1;\n  }" },
  ]);
});

test.each([
  ["Main.hs", "in code that probe cannot parse"],
  ["main.pas", "in files of a type that probe does not know"],
])("a name in %s is not called missing or unused", async (file, where) => {
  const p = project({ [file]: "greet = shout\n", "a.ts": "export function shout() {}\n", "notes.txt": "shout, greet" });
  for (const command of ["def", "refs", "calls"]) {
    expect(await p.run([command, "greet"])).toMatchObject({
      stdout: expect.stringContaining("greet was found, but 1 occurrence of the name could not be resolved"),
      stderr: expect.stringContaining(`greet occurs 1 time ${where}: ${file} (1)`),
    });
  }
  expect((await p.run(["refs", "shout"])).stdout).toContain("0 references · 1 occurrence of the name could not be");
  expect(await p.json(["refs", "shout"])).toMatchObject({ total: 0, unresolved: 1 });
});
