import { expect, test } from "bun:test";
import { copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { COMMANDS } from "../../src/cli/commands.ts";
import { binary } from "../support/binary.ts";
import { numbered, project } from "../support/project.ts";

const FILES = { "src/a.md": "# Animals\n\nThe aardvark digs.\nThe badger too.\n", ".env": "TOKEN=aardvark\n" };
const p = project(FILES, { git: true });

test("--version and every command's --help print to stdout", async () => {
  expect((await p.run(["--version"])).stdout).toMatch(/^probe \d+\.\d+\.\d+/);
  const general = (await p.run(["--help"])).stdout;
  for (const name of Object.keys(COMMANDS)) {
    expect(general).toContain(name);
    expect(await p.run([name, "--help"])).toEqual({
      code: 0,
      stdout: expect.stringContaining(`probe ${name}`),
      stderr: "",
    });
  }
});

test.each([
  [2, "QUERY", ["search"]],
  [2, "must not be empty", ["search", "  "]],
  [2, "at most 100000", ["search", "a".repeat(100_001)]],
  [2, "did you mean --top-k", ["search", "a", "--topk", "1"]],
  [2, '--top-k must be a number, not "abc"', ["search", "a", "--top-k", "abc"]],
  [2, "at least 1", ["search", "a", "-k", "0"]],
  [2, "at most 1000", ["search", "a", "-k", "1001"]],
  [2, "needs a value", ["search", "a", "--path"]],
  [2, "hybrid, keyword, vector", ["search", "a", "--mode", "fuzzy"]],
  [2, "not valid JSON", ["search", "a", "--filter", "{a"]],
  [2, "filter.a.$like", ["search", "a", "--filter", '{"a":{"$like":"b"}}']],
  [2, "KEY=VALUE", ["search", "a", "--where", "a"]],
  [2, "did you mean search", ["serach", "a"]],
  [2, "Unexpected argument", ["status", "now"]],
  [2, "is not a folder", ["status", "--root", "nowhere"]],
  [2, "end before they start", ["read", "src/a.md", "--lines", "3:1"]],
  [2, "has no pages", ["read", "src/a.md", "--page", "1"]],
  [2, "did you mean search.top_k", ["config", "get", "search.topk"]],
  [2, "add --global", ["config", "set", "providers.embedding.api_key", "key"]],
  [1, "does not exist", ["index", "nowhere"]],
  [1, "outside the project", ["index", ".."]],
  [1, "from 1 to 4", ["read", "src/a.md", "--lines", "9:"]],
  [1, "is not a file", ["ingest", "nowhere"]],
  [1, "No project is registered", ["search", "a", "--project", "other"]],
])("exit status %d with one line that says %s", async (code, text, args) => {
  const result = await p.run(args);
  expect(result).toEqual({ code, stdout: "", stderr: expect.stringMatching(/^error: .*\n$/) });
  expect(result.stderr).toContain(text);
});

test("people get plain text in a pipe, and no hits is no failure", async () => {
  const { stdout } = await p.run(["search", "aardvark", "--mode=keyword"]);
  expect(stdout).toMatch(/^[01]\.\d\d {2}src\/a\.md:1 {2}Animals\n.*aardvark digs.*1 result/s);
  expect(stdout).not.toContain("\x1b");
  expect(await p.run(["search", "zebra", "--mode=keyword"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("No results"),
  });
  expect((await p.run(["status"])).stdout).toContain("up to date");
  expect((await p.run(["list"])).stdout).toBe("src/a.md  markdown  1 chunk\n");
  expect((await p.run(["read", "a.md", "--lines", "3"], { cwd: p.path("src") })).stdout).toBe("The aardvark digs.\n");
});

test("list after status shows the files, and after clear none, until the next search", async () => {
  const fresh = project(FILES);
  expect(await fresh.json(["status"])).toMatchObject({ total_files: 0, last_indexed: null, root: fresh.root });
  expect((await fresh.json(["list"])).files).toEqual([{ file: "src/a.md", type: "markdown", chunks: 1 }]);
  expect(await fresh.json(["clear"])).toMatchObject({ files_removed: 1 });
  expect((await fresh.json(["list"])).files).toEqual([]);
  expect(await fresh.find("aardvark")).toEqual(["src/a.md"]);
});

test("an empty project says that it is empty", async () => {
  expect(await project().run(["search", "anything"])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("is empty"),
  });
});

test("the root is --root, else the nearest marked folder, and never the home folder unasked", async () => {
  const tree = project(
    { "a/b/c.md": "", "a/inner/.probe/config.yaml": "", "a/inner/d/e.md": "", "../home/loose/f.md": "" },
    { git: true },
  );
  mkdirSync(join(tree.home, ".git"));
  const rootFrom = async (cwd, ...flags) => (await tree.json(["status", ...flags], { cwd })).root;
  expect(await rootFrom(tree.path("a/b"))).toBe(tree.root);
  expect(await rootFrom(tree.path("a/inner/d"))).toBe(tree.path("a/inner"));
  expect(await rootFrom(tree.root, "--root", "a/b")).toBe(tree.path("a/b"));
  expect(await rootFrom(join(tree.home, "loose"))).toBe(join(tree.home, "loose"));
  expect(await tree.run(["search", "a"], { cwd: tree.home })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--root"),
  });
  expect(existsSync(join(tree.home, ".probe"))).toBe(false);
  expect(await rootFrom(tree.root, "--root", tree.home)).toBe(tree.home);
});

test("read gives only what may be indexed", async () => {
  const tree = project(
    { ...FILES, "../home/outside.md": "aardvark", ".probe/config.yaml": "# aardvark" },
    { git: true },
  );
  symlinkSync(tree.home, tree.path("home"));
  symlinkSync(".env", tree.path("env.md"));
  await using server = await tree.mcp();
  const refusals = {
    "outside the project": [
      "../home/outside.md",
      join(tree.home, "outside.md"),
      "home/outside.md",
      "src/../../home/outside.md",
    ],
    "may hold secrets": [".env", "env.md"],
    "own data": [".git/config", ".probe/config.yaml"],
    "is a folder": ["src"],
    "not a valid path": ["src/a.md\0"],
  };
  for (const [reason, paths] of Object.entries(refusals)) {
    for (const file_path of paths)
      expect(await server.call("probe_read", { file_path })).toEqual({
        isError: true,
        content: [{ type: "text", text: expect.stringContaining(reason) }],
      });
  }
  expect((await server.call("probe_read", { file_path: tree.path("src/a.md") })).content[0].text).toBe(
    FILES["src/a.md"],
  );
});

test("long output reaches a slow reader whole, and a reader that leaves is no error", async () => {
  const lines = Object.values(numbered(10_000, String, (i) => `line ${i} of a rather long file\n`)).join("");
  const long = project({ "a.txt": lines });
  const piped = (reader) => long.run(["read", "a.txt", "--json"], { via: ["sh", "-c", `"$@" | ${reader}`, "sh"] });
  expect(JSON.parse((await piped("(dd bs=1 count=1 2>/dev/null; sleep 0.3; cat)")).stdout).content).toBe(lines);
  expect(await piped("head -c 1")).toEqual({ code: 0, stdout: "{", stderr: "" });
});

test("the binary alone, with only HOME set, searches by meaning, also where SQLite loads no extension", async () => {
  const alone = project({ "pets.md": "Give the kitten milk twice a day.\n", "tax.md": "File the return by April.\n" });
  const copy = join(alone.home, "probe");
  copyFileSync(binary(), copy);
  const search = (more) => {
    const command = [copy, "search", "what should young cats drink", "--json"];
    return JSON.parse(Bun.spawnSync(command, { cwd: alone.root, env: { HOME: alone.home, ...more } }).stdout);
  };
  const reply = search({});
  expect([reply.results[0].file, reply.pending_embeddings]).toEqual(["pets.md", 0]);
  expect(search({ PROBE_SQLITE_VEC: "0" }).results).toEqual(reply.results);
  expect(readFileSync(alone.path(".probe/.gitignore"), "utf8")).toBe("*\n");
});
