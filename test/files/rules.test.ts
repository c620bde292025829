import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { loadRules } from "../../src/files/rules.ts";
import { walk } from "../../src/files/walk.ts";
import { project } from "../support/project.ts";
import { seeded } from "../support/random.ts";

function walked(root) {
  const [files, folders] = [[], []];
  const rules = loadRules(root, { include: [], exclude: [], max_file_mb: 2, max_document_mb: 100 });
  Array.from(walk(root, rules, { file: ({ path }) => files.push(path), folder: (path) => folders.push(path) }));
  return { files: files.sort(), folders };
}

const byGit = (p, folder = ".") =>
  p.git("-C", folder, "ls-files", "-coz", "--exclude-standard").split("\0").filter(Boolean).sort();

const FOLDERS = ["libs", "ours", "d.x", "e f", "[g]"];
const FILES = ["a", "ab", "b.x", "c.y", "#h", "!i", "j ", "*", "é"];
const WILDCARDS = [
  "*",
  "**",
  "*.x",
  "?",
  "a*",
  "??",
  "[a-c]*",
  "[!a]*",
  "*.[xy]",
  "[[:alpha:]]b",
  "[",
  "\\*",
  "\\#h",
  "\\!i",
  "j\\ ",
  "\\[g]",
];

function randomRules({ pick, some }) {
  const rule = () => {
    const steps = some(1, pick([1, 1, 2, 3]), () => pick(pick([FOLDERS, FILES, WILDCARDS])));
    return pick(["", "", "!"]) + pick(["", "", "/"]) + steps.join("/") + pick(["", "", "", "/", "  "]);
  };
  return some(1, 6, rule).join(pick(["\n", "\r\n"]));
}

function randomTree(random) {
  const { pick, some } = random;
  const inFolder = (name) => join(...some(0, 3, () => pick(FOLDERS)), name);
  return Object.fromEntries([
    ...some(40, 40, () => [inFolder(pick(FILES)), "text"]),
    ...some(2, 5, () => [inFolder(".gitignore"), randomRules(random)]),
    [".git/info/exclude", randomRules(random)],
    ["libs/a", "text"],
  ]);
}

test("random ignore rules leave the same files as git's", () => {
  const p = project();
  p.git("init", "-q");
  // The runner's own global excludes must not count.
  p.git("config", "core.excludesFile", join(p.home, "none"));
  for (let seed = 1; seed <= 150; seed++) {
    const tree = randomTree(seeded(seed));
    p.write(tree);
    expect({ seed, files: walked(p.root).files }).toEqual({ seed, files: byGit(p) });
    for (const name of [...FOLDERS, ...FILES, ".gitignore"]) rmSync(p.path(name), { recursive: true, force: true });
  }
});

test.each([".config/git/ignore", "named"])(
  "the binary needs no git for them, with global excludes in %s",
  async (file) => {
    const p = project({
      ...randomTree(seeded(0)),
      ".git/info/exclude": "c.y\n",
      ".gitignore": "libs/*\n!libs/ours\n",
      "libs/ours/kept.md": "text",
      "libs/theirs/a.md": "text",
      "x.global": "text",
      [`../home/${file}`]: "*.global\n",
      "../home/.gitconfig": file === "named" ? "[core]\n\texcludesFile = ~/named\n" : "",
    });
    p.git("init", "-q");
    const files = (await p.indexed({ env: { PATH: "" } })).sort();
    expect(files).toEqual(byGit(p));
    expect(files).not.toContain("x.global");
  },
);

test("a root inside a checkout obeys the rules above it", () => {
  const p = project({ ".gitignore": "/sub/a.md\n*.log\n", "sub/a.md": "", "sub/b.log": "", "sub/c.md": "" });
  p.git("init", "-q");
  expect(walked(p.path("sub")).files).toEqual(["c.md"]);
});

const LEFT_OUT =
  "dist/keep.js dist/drop.js dist/js/deep.js vendor/ours/a.go vendor/ours/.env vendor/theirs/b.go node_modules/x/keep.js gen/api.ts gen/rest.ts py/pyvenv.cfg py/mine.py .env";

test.each([
  ["!dist/keep.js", "dist/keep.js"],
  ["!/dist/js/deep.js", "dist/js/deep.js"],
  ["!dist/**/deep.js", "dist/js/deep.js"],
  ["!dist/*.js\ndist/drop.js", "dist/keep.js"],
  ["!dist/js/\n!*.js", "dist/js/deep.js"],
  ["!vendor/ours/", "vendor/ours/a.go"],
  ["!vendor/**", "vendor/ours/a.go vendor/theirs/b.go"],
  ["!vendor/", "vendor/ours/a.go vendor/theirs/b.go"],
  ["!gen/api.ts", "gen/api.ts"],
  ["!py/mine.py", "py/mine.py"],
  ["!.env", ".env"],
  ["!**/keep.js", ""],
])("%j in .probeignore brings back %j", (rules, files) => {
  const tree = Object.fromEntries(LEFT_OUT.split(" ").map((file) => [file, "text"]));
  const found = walked(project({ ...tree, ".gitignore": "gen/\n", ".probeignore": rules }).root);
  expect(found.files.filter((file) => !file.endsWith("ignore")).join(" ")).toBe(files);
  expect(found.folders).not.toContain("node_modules");
});

test("patterns made to backtrack end", () => {
  const rules = `${"*a".repeat(100)}*b*\n${"**/a/".repeat(50)}b*\n${"[".repeat(50_000)}\n`;
  const file = `${"a/".repeat(60)}${"a".repeat(200)}`;
  expect(walked(project({ ".gitignore": rules, [file]: "" }).root).files).toEqual([".gitignore", file]);
});
