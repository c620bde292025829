import { expect, test } from "bun:test";
import { read } from "../support/documents.ts";

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const LONG = "a value that takes up some room in its chunk";
const section = (name) => Object.fromEntries(times(12, (n) => [`${name}_${n}`, LONG]));
const DATA = { server: { http: section("port"), tls: section("cert") }, jobs: [section("first"), section("second")] };
const toToml = (table) =>
  Object.entries(table)
    .map(([key, value]) => `${key} = "${value}"\n`)
    .join("");

test.each([
  ["a.json", JSON.stringify(DATA, null, 2), "json"],
  ["minified.json", JSON.stringify(DATA), "json"],
  ["truncated.json", JSON.stringify(DATA, null, 2).slice(0, -30), "json"],
  ["a.yml", Bun.YAML.stringify(DATA, null, 2), "yaml"],
  [
    "a.toml",
    `[server.http]\n${toToml(DATA.server.http)}[server."tls"]\n${toToml(DATA.server.tls)}${DATA.jobs.map((job) => `[[jobs]]\n${toToml(job)}`).join("")}`,
    "toml",
  ],
])("%s is cut at keys, with the key path", async (path, text, language) => {
  const paths = ["server > http", "server > tls", "jobs[0]", "jobs[1]"];
  expect(await read(path, text)).toMatchObject({ text, language, paths });
});

test.each([
  ["a.jsonc", `{\n  "a": ${JSON.stringify(section("a"))},\n  // About b\n  "b": ${JSON.stringify(section("b"))}\n}`],
  [
    "a.yaml",
    `${Bun.YAML.stringify({ a: section("a") }, null, 2)}\n# About b\n${Bun.YAML.stringify({ b: section("b") }, null, 2)}`,
  ],
])("in %s a comment stays with the key below it", async (path, text) => {
  expect((await read(path, text)).chunkWith("About b").headerPath).toBe("b");
});

test.each([
  ["a.yaml", `script: |\n${times(80, (n) => `  fake_${n}: ${LONG}\n`).join("")}`],
  ["a.toml", `script = """\n${times(80, (n) => `[fake_${n}]\nkey = ${LONG}\n`).join("")}"""\n`],
])("in %s a long string holds no keys", async (path, text) => {
  expect(new Set((await read(path, text)).paths)).toEqual(new Set(["script"]));
});

test("YAML documents and JSON lines are numbered", async () => {
  expect(
    (await read("a.yaml", DATA.jobs.map((job) => `---\n${Bun.YAML.stringify(job, null, 2)}\n`).join(""))).paths,
  ).toEqual(["[0]", "[1]"]);
  expect((await read("a.jsonl", DATA.jobs.map((job) => `${JSON.stringify(job)}\n`).join(""))).paths).toEqual([
    "[0]",
    "[1]",
  ]);
});

test("words that JSON escapes are spelled out as context", async () => {
  const { chunks } = await read("a.json", '{"a": "un\\ncaf\\u00e9", "b": "\\u7f13\\u5b58 C:\\\\users"}');
  expect(chunks[0].context).toBe("café 缓存");
});

test("JSON nested without end is still cut", async () => {
  expect((await read("a.json", "[".repeat(100_000))).chunks.length).toBeGreaterThan(90);
});

test.each([
  ["a.csv", ",", ""],
  ["a.tsv", "\t", ""],
  ["a.csv", ";", "sep=;\n"],
  ["a.csv", ",", "Orders in May,,\n\n"],
])("%s with %p, under %p, is cut between rows and carries its header", async (path, delimiter, above) => {
  const header = ["id", "note", "size"].join(delimiter);
  const rows = times(200, (n) => `${[n, '"two\n\n""quoted"" lines"', '5" disk'].join(delimiter)}\n`);
  const [first, ...rest] = (await read(path, `${above}${header}\n${rows.join("")}`)).chunks;
  expect(first.context).toBeUndefined();
  expect(new Set(rest.map((chunk) => chunk.context))).toEqual(new Set([header]));
  expect(rest.every((chunk) => chunk.text.endsWith("disk\n"))).toBe(true);
});
