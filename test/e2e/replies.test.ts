/** One call should be enough: whole definitions, every match, similar code, and the forms that a shell wants. */
import { expect, test } from "bun:test";
import { numbered, project } from "../support/project.ts";

const steps = Object.values(numbered(120, String, (i) => `    total = total + weigh(parcel, ${i})\n`));
const SHIP = `import os\n\n\n# Works out what a parcel costs.\ndef postage(parcel, zone):\n${steps.with(70, "    surcharge = lookup_surcharge(zone)\n").join("")}    return total\n`;
const FILES = {
  "ship.py": SHIP,
  "a/users.py":
    "def load_users(path):\n    with open(path) as file:\n        return json.load(file)\n\n\ndef greet():\n    print('TODO: hello')\n",
  "b/orders.py": "def load_orders(path):\n    with open(path) as file:\n        return json.load(file)\n",
  "b/my notes.md": "# Notes\r\n\r\nTODO: one, and TODO: two\r\ntodo: three\r\n🚀 TODO: four",
  "slow.txt": `${"a".repeat(60)}!\n`,
};
const p = project(FILES);
const search = (...args) => p.json(["search", ...args]);

test("the first hit is the whole function with its comment", async () => {
  const [hit] = (await search("surcharge lookup", "--mode", "keyword")).results;
  expect(hit).toMatchObject({ symbol: "postage", start_line: 4, end_line: 126 });
  expect(hit.content).toBe(SHIP.slice(SHIP.indexOf("# Works")).trimEnd());
  expect(hit).not.toHaveProperty("part_of");
});

test("less than that says what it is part of, and is still the slice that it names", async () => {
  const [hit] = (await search("surcharge lookup", "--mode", "keyword", "--max-tokens", "120")).results;
  expect(hit).toMatchObject({ part_of: { start_line: 4, end_line: 126 }, signature: "def postage(parcel, zone)" });
  expect(hit.content).toContain("lookup_surcharge");
  expect(hit.content).toBe(SHIP.slice(...hit.char_range));
});

test.each([
  ["exact", "TODO:", 3],
  ["exact", "open(path)", 2],
  ["exact", "weigh", 119],
  ["exact", "eigh(parc", 119],
  ["regex", "(?i)todo", 4],
  ["regex", "^def load_\\w+", 2],
  ["regex", "three$", 1],
  ["exact", "absent", 0],
])("%s search for %s counts %d lines", async (mode, query, lines) => {
  const reply = await search("--mode", mode, "--", query);
  expect(reply.total_matches).toBe(lines);
  expect(reply.results.flatMap(({ matches }) => matches)).toHaveLength(lines);
});

test("matches are grouped by definition, and a cut list says so", async () => {
  const reply = await search("path", "--mode", "exact", "-k", "1");
  expect(reply).toMatchObject({
    total_matches: 4,
    results: [{ symbol: "load_users", matches: [{ line: 1 }, { line: 2 }] }],
  });
  expect(reply.warnings.join()).toContain("b/orders.py");
});

test("a pattern that backtracks ends, and a malformed one is an error", async () => {
  expect((await search("^(a+)+$", "--mode", "regex")).results).toEqual([]);
  expect(await p.run(["search", "(", "--mode", "regex"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("exact"),
  });
});

test.each(["hybrid", "keyword"])(
  "--like finds similar code and leaves out the place itself, in %s mode",
  async (mode) => {
    const { results } = await search("--like", "a/users.py:2", "--mode", mode);
    expect(results[0].file).toBe("b/orders.py");
    expect(results.map(({ content }) => content).join()).not.toContain("load_users");
  },
);

test("--vimgrep and --names print what editors and xargs read", async () => {
  const printed = async (...flags) => (await p.run(["search", "TODO:", "--mode", "exact", ...flags])).stdout;
  expect(await printed("--vimgrep", "--path", "a")).toBe("a/users.py:7:12:    print('TODO: hello')\n");
  expect(await printed("--names")).toBe("a/users.py\nb/my notes.md\n");
  expect(await printed("--null")).toBe("a/users.py\0b/my notes.md\0");
});

test("a path as the last word narrows the search", async () => {
  const reply = await search("load", "b/", "--mode", "keyword");
  expect(reply.results.map(({ file }) => file)).toEqual(["b/orders.py"]);
  expect(reply.warnings.join()).toContain("Searched only b/");
});

test("a text reply has headers and numbered lines, and is short when nothing matches", async () => {
  await using server = await p.mcp({ args: ["--replies", "text"] });
  const reply = async (input) => (await server.call("probe_search", input)).content.map(({ text }) => text).join("\n");
  expect(await reply({ query: "load_orders" })).toMatch(
    /^b\/orders.py:1-3 load_orders \(0\.\d\d\)\n1\tdef load_orders\(path\):\n2\t/,
  );
  expect(await reply({ query: "surcharge", max_tokens: 60 })).toMatch(
    /part of 4-126\nin def postage\(parcel, zone\)\n\d+\t/,
  );
  expect(await reply({ query: "open(", mode: "exact" })).toMatch(
    /^2 matching lines:\n\na\/users.py:.*^2\t {4}with open/ms,
  );
  expect(await reply({ like: "b/orders.py:1" })).toMatch(/^a\/users.py:1-/);
  expect((await reply({ query: "purple elephant xylophone" })).length).toBeLessThan(800);
});
