import { expect, test } from "bun:test";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { project } from "../support/project.ts";

const OWN = ".probe/config.yaml";
const USERS = "../home/.config/probe/config.yaml";
const setting = (p, key, env = {}) => p.json(["config", "get", key], { env });

test("flags beat variables, which beat the project's file, which beats the user's", async () => {
  const p = project({
    "a.md": "needle one",
    "b.md": "needle two",
    [USERS]: "search: { top_k: 5, max_tokens: 99 }\nindex: { background: true }",
    [OWN]: "search: { top_k: 1 }\nindex: { background: true }",
  });
  const { settings } = await p.json(["config"]);
  expect(settings).toContainEqual({ key: "search.top_k", value: 1, origin: p.path(OWN) });
  expect(settings).toContainEqual({ key: "search.max_tokens", value: 99, origin: p.path(USERS) });
  expect(settings).toContainEqual({ key: "index.background", value: false, origin: "PROBE_BACKGROUND" });
  expect(settings).toContainEqual({ key: "index.max_file_mb", value: 2, origin: "default" });
  expect([(await p.find("needle")).length, (await p.find("needle", "-k2")).length]).toEqual([1, 2]);
});

test("config set keeps comments, and writes nothing that is invalid", async () => {
  const text = "# Ours\nsearch:\n  top_k: 3 # few\nindex:\n";
  const p = project({ [OWN]: text });
  expect((await p.run(["config", "set", "search.top_k", "many"])).code).toBe(2);
  expect(readFileSync(p.path(OWN), "utf8")).toBe(text);
  await p.json(["config", "set", "search.top_k", "7"]);
  await p.json(["config", "set", "index.exclude", "*.{a,b},old"]);
  expect(readFileSync(p.path(OWN), "utf8")).toStartWith("# Ours\nsearch:\n  top_k: 7 # few\n");
  expect((await setting(p, "index.exclude")).value).toEqual(["*.{a,b}", "old"]);
  expect(await p.json(["config", "unset", "search.top_k"])).toMatchObject({ value: 10, origin: "default" });
});

test("a key is stored for its owner alone, never shown, and never handed to the next provider", async () => {
  const p = project({ [USERS]: "providers:\n  embedding: { name: openai, model: big, dimensions: 8 }\n" });
  const set = (field, value) => p.run(["config", "set", `providers.embedding.${field}`, value, "--global"]);
  expect(JSON.stringify([await set("api_key", "sk-hidden"), await p.run(["config"])])).not.toContain("sk-hidden");
  expect(statSync(join(p.root, USERS)).mode & 0o777).toBe(0o600);
  await set("name", "openai");
  expect(readFileSync(p.path(USERS), "utf8")).toContain("sk-hidden");
  await set("name", "cohere");
  expect(Bun.YAML.parse(readFileSync(p.path(USERS), "utf8"))).toEqual({ providers: { embedding: { name: "cohere" } } });
});

test.each([
  ["a byte-order mark and CRLF", "\ufeffsearch:\r\n  top_k: 3\r\n", 3],
  ["UTF-16", Buffer.from("\ufeffsearch:\n  top_k: 3\n", "utf16le"), 3],
  ["a document marker", "---\nsearch: { top_k: 3 }\n", 3],
  ["JSON", '{"search": {"top_k": 3}}', 3],
  ["a dotted key", "search.top_k: 3", 3],
  ["a quoted number", 'search: { top_k: "3" }', 3],
  ["only comments", "# nothing\n", 10],
  ["empty sections", "search:\nproviders:\n", 10],
])("a settings file with %s is read, and can be changed", async (_, text, value) => {
  const p = project({ [OWN]: text });
  expect(await setting(p, "search.top_k")).toMatchObject({ value, warnings: [] });
  expect((await p.json(["config", "set", "search.top_k", "4"])).value).toBe(4);
  expect((await p.json(["config", "unset", "search.top_k"])).value).toBe(10);
});

const ALIASES = `l: &l [${"a,".repeat(9000)}]\ns: &s {${Array.from({ length: 9000 }, (_, i) => `k${i}: *l`)}}\nmetadata: [{path: a, set: *s}]`;

test.each([
  ["is not valid YAML", "search: [1\n"],
  ["search.top_k must be a number", "search: { top_k: lots }"],
  ["providers.embedding.name must be one of", "providers: { embedding: { name: nobody } }"],
  ["must be a set of keys and values", "- a\n- b\n"],
  ["aliasing", ALIASES],
  ["must be", "metadata: &self [*self]"],
])("a bad settings file is named in one line: %s", async (problem, text) => {
  const p = project({ [OWN]: text });
  const { code, stderr } = await p.run(["search", "a"]);
  expect([code, stderr.split("\n").length]).toEqual([1, 2]);
  expect(stderr).toContain(p.path(OWN));
  expect(stderr).toContain(problem);
});

test("an unknown key is a warning, and a bad variable is named", async () => {
  const p = project({ [OWN]: "search: { topk: 3 }" });
  expect((await p.json(["config"])).warnings.join()).toContain("did you mean search.top_k");
  expect((await p.run(["status"], { env: { PROBE_EMBEDDING_DIMENSIONS: "big" } })).stderr).toContain(
    "PROBE_EMBEDDING_DIMENSIONS",
  );
});

test("a vector search without a model is refused before anything is indexed", async () => {
  const p = project({ "a.md": "words" }, { git: true, env: { PROBE_EMBEDDING_PROVIDER: "none" } });
  for (const command of ["search", "history"]) {
    expect((await p.run([command, "words", "--mode", "vector"])).stderr).toContain("Vector search needs a model");
  }
  expect((await p.json(["search", "words"])).refreshed.added).toBe(1);
  expect((await p.json(["history", "words"])).refreshed.added).toBe(1);
});

test("a no-break space that came with pasted settings is named", async () => {
  const p = project({ ".probe/config.yaml": "search:\n  top_k:\u00a05\n  max_tokens: 900\n" });
  expect(await p.run(["config"])).toMatchObject({ code: 1, stderr: expect.stringContaining("line 2 has a no-break") });
});
