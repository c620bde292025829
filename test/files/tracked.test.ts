import { expect, test } from "bun:test";
import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { defaultExclusion } from "../../src/files/defaults.ts";
import { kindOf } from "../../src/files/entries.ts";
import { readIndex } from "../../src/files/git-index.ts";
import { loadRules } from "../../src/files/rules.ts";
import { walk } from "../../src/files/walk.ts";
import { numbered, project } from "../support/project.ts";

const named = (names) => Object.fromEntries(names.split(" ").map((name) => [name, `text of ${name}\n`]));
const SETTINGS = { include: [], exclude: [], max_file_mb: 2, max_document_mb: 100 };

/** The files that the rules let in, but for the rules' own. */
function walked(root, platform = process.platform) {
  const files = [];
  Array.from(walk(root, loadRules(root, SETTINGS, platform), { file: ({ path }) => files.push(path) }));
  return files
    .filter((file) => !/ignore$|\.gitmodules$/.test(file))
    .sort()
    .join(" ");
}

function addSubmodule(p, path, files) {
  p.git("-c", "protocol.file.allow=always", "submodule", "add", "-q", project(files, { git: true }).root, path);
}

test.each([
  ["version 2", [], ["--index-version", "2"]],
  ["version 4", [], ["--index-version", "4"]],
  ["a split one", [], ["--split-index"]],
  ["a split one of version 4", [], ["--index-version", "4", "--split-index"]],
  ["SHA-256", ["--object-format=sha256"], ["--index-version", "4"]],
])("the paths of git's index are read from %s", (_, init, update) => {
  const long = `${"a long name/".repeat(15)}é.txt`;
  const p = project({ ...numbered(300, (i) => `d${i % 3}/${"x".repeat(i % 9)}${i}`, String), [long]: "", "🚀": "" });
  p.git("init", "-q", ...init);
  p.git("config", "splitIndex.maxPercentChange", "100");
  p.git("add", "-A");
  p.git("update-index", ...update);
  p.git("rm", "-rqf", "d1", "d0/0");
  p.write({ "d2/xx2": "changed", added: "", intended: "" });
  p.git("add", "d2", "added");
  // This takes the longer entries of version 3.
  p.git("add", "-N", "intended");
  const paths = readIndex(p.path(".git"), init.length > 0 ? "sha256" : undefined);
  expect(paths.map((path) => Buffer.from(path, "latin1").toString())).toEqual(
    p.git("ls-files", "-z").split("\0").slice(0, -1),
  );
});

test("a tracked file is in although git's rules match it; an untracked one beside it is not", () => {
  const p = project({
    ...named("schema.sql dump.sql logs/keep.txt logs/today.txt logs/old/a.txt hidden/a.sql own.sql"),
    ".gitignore": "*.sql\nlogs/\n",
    ".ignore": "hidden/\n",
    ".probeignore": "own.sql\n",
  });
  p.git("init", "-q");
  p.git("add", "-f", "schema.sql", "logs/keep.txt", "hidden", "own.sql");
  expect(walked(p.root)).toBe("logs/keep.txt schema.sql");
  expect(walked(p.path("logs"))).toContain("keep.txt");
});

test("committed source in a folder named for output is in; what is built beside it is not", () => {
  const source = "build/release.py dist/notes.md out/a/b.go pkg/package.json pkg/target/plan.rs src/build/plan.ts";
  const p = project(named(source), { git: true });
  p.write({ ...named("build/lib/a.py build/log.txt out/a/c.go pkg/target/CACHEDIR.TAG obj/a.txt src/build/plan.js") });
  p.write({ "src/.gitignore": "build/\n" });
  expect(walked(p.root)).toBe(source);
  p.write({ ".probeignore": "!build/log.txt\n!*.go\n" });
  expect(walked(p.root)).toBe(`build/log.txt ${source}`);
});

test("dependencies, generated files and secrets stay out although tracked", async () => {
  const p = project(
    {
      ...named("vendor/a/a.go node_modules/b/b.js dist/a.min.js build/.env yarn.lock .env .env.local .env.production"),
      ...named(".obsidian/app.json .trash/old.md .env.example .env.template app/.env.local.sample example.env"),
      "dist/index.js": "export const a = 1;\n//# sourceMappingURL=index.js.map\n",
      "dist/action.js": "/******/ (() => { // webpackBootstrap\n/******/ })();\n",
      "maps.js": 'const footer = "\\n//# sourceMappingURL=";\n',
    },
    { git: true },
  );
  expect(await p.indexed()).toEqual([
    ".env.example",
    ".env.template",
    "app/.env.local.sample",
    "example.env",
    "maps.js",
  ]);
});

test.each("xlsx pptx odt epub rtf eml doc xls ppt org tex".split(" "))("no default leaves out a .%s file", (ending) => {
  expect(defaultExclusion(`a.${ending}`, `a.${ending}`, false, [])).toBeUndefined();
});

test("a submodule is in, under its own ignore rules", async () => {
  const p = project({ ".gitignore": "*.txt\n", "a.md": "" }, { git: true });
  addSubmodule(p, "libs/core", { ".gitignore": "*.log\n", "kept.md": "", "build/make.py": "" });
  addSubmodule(p, "libs/absent", { "a.md": "" });
  addSubmodule(p, "vendor/theirs", { "a.md": "" });
  p.commit();
  p.git("submodule", "deinit", "-q", "libs/absent");
  p.write({
    ...named("libs/core/new.txt libs/core/run.log libs/core/mine.md libs/core/build/out.py clone/a.md"),
    ".git/modules/libs/core/info/exclude": "mine.md\n",
  });
  p.git("init", "-q", "clone");
  expect(walked(p.root)).toBe("a.md libs/core/build/make.py libs/core/kept.md libs/core/new.txt");
  expect(await p.skipped()).toMatchObject({
    "libs/absent/": expect.stringContaining("git submodule update --init"),
    "clone/": expect.stringContaining("another git checkout"),
    "vendor/": expect.stringContaining("dependencies"),
  });
});

test("a server follows what git tracks, and nothing in git's settings runs", async () => {
  const p = project({ ".gitignore": "*.sql\n", "schema.sql": "needle", "a.md": "" }, { git: true });
  await using server = await p.mcp({ env: { PROBE_REFRESH_TTL: "3600" } });
  expect(await server.find("needle")).toEqual([]);
  p.git("add", "-f", "schema.sql");
  expect(await server.find("needle")).toEqual(["schema.sql"]);
  p.git("rm", "-q", "--cached", "schema.sql");
  p.git("config", "core.fsmonitor", `touch '${p.home}/ran'`);
  expect([await server.find("needle"), existsSync(join(p.home, "ran"))]).toEqual([[], false]);
});

test("an index that is cut short or from a later git draws a warning", async () => {
  const p = project({ ".gitignore": "*.sql\n", "a.sql": "", "a.md": "needle" }, { git: true });
  const whole = readFileSync(p.path(".git/index"));
  for (const damaged of [
    whole.subarray(0, 100),
    Buffer.from(whole).fill(9, 7, 8),
    Buffer.from(whole).fill(255, 8, 12),
  ]) {
    writeFileSync(p.path(".git/index"), damaged);
    expect(await p.json(["search", "needle", "--mode=keyword"])).toMatchObject({
      results: [{ file: "a.md" }],
      warnings: [expect.stringMatching(/index cannot be read.*git status/)],
    });
  }
});

test.each([
  ["gitdir:BASE/", true],
  ["gitdir:project/.git", true],
  ["gitdir:BASE/elsewhere/", false],
  ["gitdir:PROJECT/", false],
  ["gitdir/i:PROJECT/", true],
  ["gitdir:~/", false],
  ["onbranch:ma*", true],
  ["onbranch:topic/", false],
  ["hasconfig:remote.*.url:https://example.com/**", true],
  ["hasconfig:remote.*.url:git@*:*/**", false],
])("global excludes behind includeIf %j apply: %p, as in git", async (condition, applies) => {
  const p = project({ "a.md": "" }, { git: true });
  p.git("remote", "add", "origin", "https://example.com/acme/shop.git");
  p.write({
    "x.private": "",
    "../home/.gitconfig": `[includeIf "${condition.replace("BASE", join(p.root, ".."))}"]\n\tpath = work/config ; why\n`,
    "../home/work/config": '[CORE] excludesFile = "~/work/my "\\\nrules # why\n',
    "../home/work/my rules": "*.private\n",
  });
  expect(p.git("status", "--porcelain") === "").toBe(applies);
  expect(await p.indexed()).toEqual(applies ? ["a.md"] : ["a.md", "x.private"]);
});

test.each([
  ["linux", "true", false],
  ["darwin", "false", false],
  ["darwin", "true", true],
])("on %s with precomposeUnicode %s, a composed pattern matches a decomposed name: %p", (platform, value, matches) => {
  const [cafe, resume] = ["café/a.md", "résumé.md"].map((name) => name.normalize("NFD"));
  const p = project({ ".gitignore": "café/\n", ".probeignore": "résumé.md\n", [cafe]: "", [resume]: "" });
  p.git("init", "-q");
  p.git("config", "core.precomposeUnicode", value);
  expect(walked(p.root, platform)).toBe(matches ? "" : cafe);
});

test("a large ignore file is applied, and one that cannot be draws a warning in every answer", async () => {
  const filler = Array.from({ length: 70_000 }, (_, i) => `/generated/file-${i}.txt\n`).join("");
  const p = project({ ".gitignore": `${filler}a.md\n`, "a.md": "needle", "sub/b.md": "needle" });
  const warningsOf = async () => (await p.json(["index", "--no-embed"])).warnings;
  expect([await warningsOf(), await p.find("needle")]).toEqual([[], ["sub/b.md"]]);
  rmSync(p.path(".gitignore"));
  p.write({ "sub/.gitignore": filler.repeat(11) });
  const warning = expect.stringMatching(/^sub\/\.gitignore is not applied.*larger than 16 MB/);
  expect(await warningsOf()).toEqual([warning]);
  await using server = await p.mcp();
  for (const _ of [1, 2])
    expect((await server.json("probe_search", { query: "needle", mode: "keyword" })).warnings).toEqual([warning]);
});

test("what a listing calls a link, as Windows does OneDrive's files, is taken for what it is", () => {
  const p = project({ "cloud/a.md": "" });
  symlinkSync(p.path("cloud"), p.path("junction"), "junction");
  const reparsePoint = { isFile: () => false, isDirectory: () => false, isSymbolicLink: () => true };
  const kinds = ["cloud", "cloud/a.md", "junction"].map((name) => kindOf(p.root, { ...reparsePoint, name }));
  expect(kinds).toEqual(["folder", "file", "link"]);
});
