import { describe, expect, test } from "bun:test";
import { renameSync, rmSync } from "node:fs";
import { repository } from "../support/repository.ts";

const cart = (rate, fee) =>
  `class Cart:\n    def total(self):\n        net = sum(self.items)\n        return net * ${rate}\n\n    def ship(self):\n        weight = len(self.items)\n        return weight + ${fee}\n`;
const on = (year) => `--date=${year}-06-01T12:00:00Z`;
const TOTAL = ["Raise the tax again", "Raise the tax", "Add the cart"];
const SHIP = ["Charge more for shipping", "Add the cart"];

/** `total` is on lines 2 to 4 of `src/cart.py`, and `ship` on lines 6 to 8. */
function shop() {
  const repo = repository([
    ["Add the cart", { "basket.py": cart(1.1, 5), "src/other.py": "x = 1\n" }, on(2019)],
    ["Raise the tax", { "basket.py": cart(1.2, 5) }, on(2020)],
  ]);
  repo.git("mv", "basket.py", "src/cart.py");
  repo.add("Move the cart", {}, on(2021));
  repo.add("Charge more for shipping", { "src/cart.py": cart(1.2, 7) }, on(2022));
  repo.add("Raise the tax again", { "src/cart.py": cart(1.3, 7) }, on(2023));
  return repo;
}

const at = (repo, place, ...flags) => repo.json(["history", "--at", place, ...flags]);
const subjectsOf = ({ results }) => results.map(({ subject }) => subject);
const subjectsAt = async (...args) => subjectsOf(await at(...args));

describe("the history of a place", () => {
  test("lines, a symbol or a file give their commits, newest first and across a rename", async () => {
    const repo = shop();
    for (const place of ["src/cart.py:4", "src/cart.py:2-4", "src/cart.py#L2-L4", "total", "src/cart.py:Cart.total"])
      expect(await subjectsAt(repo, place)).toEqual(TOTAL);
    expect(await subjectsAt(repo, "src/cart.py:6-99")).toEqual(SHIP);
    expect(await subjectsAt(repo, "src/cart.py")).toHaveLength(5);
    expect(await at(repo, "Cart.total")).toMatchObject({
      at: { file: "src/cart.py", start_line: 2, end_line: 4, symbol: "Cart.total" },
      results: [
        { diff_file: "src/cart.py" },
        { diff_file: "basket.py", diff: expect.stringContaining("+        return net * 1.2") },
        {},
      ],
      warnings: [],
    });
    expect(subjectsOf(await repo.json(["history", "--at", "cart.py:8"], { cwd: repo.path("src") }))).toEqual(SHIP);
  });

  test("uncommitted edits shift the lines, and new lines are said to be new", async () => {
    const repo = shop();
    repo.write({ "src/cart.py": `import a\nimport b\nimport c\nimport d\n${cart(1.3, 9)}`.replaceAll("\n", "\r\n") });
    expect(await at(repo, "src/cart.py:8")).toMatchObject({
      results: TOTAL.map((subject) => ({ subject })),
      warnings: [],
    });
    expect(await at(repo, "ship")).toMatchObject({
      results: SHIP.map((subject) => ({ subject })),
      warnings: [expect.stringContaining("uncommitted edits")],
    });
    repo.write({ "new.py": "y = 2\n" });
    for (const place of ["src/cart.py:2", "new.py:1"])
      expect(await at(repo, place)).toMatchObject({
        results: [],
        warnings: [expect.stringContaining("not committed")],
      });
    renameSync(repo.path("src/cart.py"), repo.path("src/trolley é.py"));
    expect(await subjectsAt(repo, "src/trolley é.py:8")).toEqual(TOTAL);
  });

  test("a cut list says how to go on, and filters, a query or a branch choose among the commits", async () => {
    const repo = shop();
    const [warning] = (await at(repo, "total", "-k", "1")).warnings;
    expect(warning).toContain("newest 1 of 3");
    expect(await subjectsAt(repo, "total", "--until", warning.split(" ").at(-1))).toEqual(TOTAL.slice(1));
    expect(await subjectsAt(repo, "total", "--since", "2020")).toEqual(TOTAL.slice(0, 2));
    expect(await subjectsAt(repo, "total", "--mode", "keyword", "again charge")).toEqual(TOTAL.slice(0, 1));
    expect(await subjectsAt(repo, "basket.py:4", "--branch", "HEAD~3")).toEqual(TOTAL.slice(1));
    expect(await subjectsAt(repo, "total", "--branch", "HEAD~3")).toEqual(TOTAL.slice(1));
  });

  test("a symbol's decorators count, and its namesakes are named", async () => {
    const view = (route) => `@route("${route}")\ndef show():\n    return 1\n`;
    const repo = repository([
      ["Add the views", { "app.py": view("/a"), "tests/fake.py": "def show():\n    pass\n" }],
      ["Move the route", { "app.py": view("/b") }],
    ]);
    expect(await at(repo, "show")).toMatchObject({
      results: [{ subject: "Move the route" }, { subject: "Add the views" }],
      warnings: [expect.stringContaining("tests/fake.py:1-2")],
    });
  });

  test("no diff shows from a time when the file was secret or lay outside the root", async () => {
    const key = `-----BEGIN PRIVATE KEY-----\n${"MIIEvQIBADANBgkqhkiG9w0BAQEFAASC".repeat(2)}\nwalrus==\n`;
    const settings = (token) => `TOKEN=${token}\n${"A=1\n".repeat(20)}`;
    const repo = shop();
    repo.add("Add settings", { ".env": settings("walrus"), ".env.local": "walrus\n", "deploy.txt": key });
    repo.git("mv", ".env", "settings.txt");
    repo.add("Clean up", { "settings.txt": settings("none"), "deploy.txt": "See the vault.\n" });
    for (const place of ["settings.txt:1", "settings.txt", "deploy.txt:1", "deploy.txt", "./.env"]) {
      const reply = await at(repo, place);
      expect(reply).toMatchObject({ results: [{}, {}], warnings: [expect.stringContaining("left out")] });
      expect(JSON.stringify(reply)).not.toContain("walrus");
    }
    expect(await repo.run(["history", "--at", ".env.local:1"])).toMatchObject({ code: 1, stdout: "" });
    expect(JSON.stringify(await repo.history(repo.git("rev-parse", "HEAD~").trim()))).not.toContain("walrus");
    const inside = await at(repo, "total", "--root", "src");
    expect(inside.results.map(({ diff_file }) => diff_file)).toEqual(["cart.py", null, null]);
  });

  test("a place in a submodule has the submodule's commits", async () => {
    const repo = repository([]);
    repo.git("-c", "protocol.file.allow=always", "submodule", "-q", "add", shop().root, "shop");
    repo.add("Add a module");
    expect((await at(repo, "shop/src/cart.py:8")).results).toMatchObject([
      { subject: SHIP[0], files: ["shop/src/cart.py"], diff_file: "shop/src/cart.py" },
      { subject: SHIP[1] },
    ]);
  });

  test("a shallow or partial clone gives what it has and names the cure, also from a subfolder", async () => {
    const repo = shop();
    repo.git("config", "uploadpack.allowFilter", "true");
    const clone = (flag) => {
      const folder = repo.beside(flag.replace(/\W/g, ""));
      repo.git("clone", "-q", flag, `file://${repo.root}`, folder);
      return ["--root", `${folder}/src`];
    };
    const cure = expect.arrayContaining([expect.stringContaining("git fetch")]);
    expect(await at(repo, "total", ...clone("--depth=2"))).toMatchObject({
      results: [{ subject: TOTAL[0] }],
      warnings: cure,
    });
    const withoutContents = await at(repo, "total", ...clone("--filter=blob:none"));
    expect(withoutContents.results).toHaveLength(5);
    expect(withoutContents.warnings[0]).toContain("whole file's commits");
    const treeless = clone("--filter=tree:0");
    expect(await repo.history("shipping", ...treeless)).toMatchObject({
      results: [{ subject: SHIP[0] }],
      warnings: cure,
    });
    expect((await repo.run(["history", "--at", "total", ...treeless])).stderr).toContain("partial clone");
  });

  test("the MCP tool takes a place without a query", async () => {
    await using server = await shop().mcp();
    expect(subjectsOf(await server.json("probe_history", { at: "src/cart.py:6-8" }))).toEqual(SHIP);
    expect((await server.call("probe_history", {})).isError).toBe(true);
  });

  test("each wrong place names its fault", async () => {
    const repo = shop();
    for (const [place, code, cause] of [
      ["totl", 1, "did you mean Cart.total"],
      ["src/cart.py:9", 1, "only 8 lines"],
      ["src/cart.py:0", 2, "count from 1"],
      ["src/cart.py:4-2", 2, "swap them"],
      ["src/gone.py:1", 1, "does not exist"],
      ["../home/x:1", 1, "outside the project"],
      ["src", 1, "is a folder"],
    ])
      expect(await repo.run(["history", "--at", place])).toMatchObject({
        code,
        stderr: expect.stringContaining(cause),
      });
    rmSync(repo.path("src/cart.py"));
    expect(await subjectsAt(repo, "src/cart.py:8")).toEqual(SHIP);
  });
});

describe("old commits", () => {
  /** 600 commits, one a day from 1 January 2020. The first adds a walrus. */
  function longHistory() {
    const repo = repository([]);
    const commits = Array.from({ length: 600 }, (_, i) => {
      const text = i === 0 ? "walrus" : `step ${i}`;
      const who = `A <a@example.com> ${Date.UTC(2020, 0, 1 + i) / 1000} +0000`;
      const data = `data ${text.length}\n${text}\n`;
      return `commit refs/heads/main\ncommitter ${who}\n${data}M 644 inline ${i === 0 ? "zoo" : "log"}.txt\n${data}`;
    });
    Bun.spawnSync(["git", "fast-import", "--quiet"], {
      cwd: repo.root,
      env: repo.env,
      stdin: Buffer.from(commits.join("")),
    });
    return repo;
  }

  test("a hash gives its commit however old, without indexing, and an unknown one is said to be unknown", async () => {
    const repo = longHistory();
    const hash = repo.git("rev-list", "--max-parents=0", "HEAD").trim();
    for (const query of [hash, hash.slice(0, 7).toUpperCase()]) {
      expect(await repo.json(["history", query])).toMatchObject({
        results: [{ commit: hash, score: 1, diff: expect.stringContaining("+walrus") }],
        refreshed: { added: 0 },
        warnings: [],
      });
    }
    const few = ["--max-commits", "3"];
    expect((await repo.history(`what step is ${hash.slice(0, 9)}?`, ...few)).results[0].commit).toBe(hash);
    for (const unknown of ["deadbeef", "599a598b", repo.git("rev-parse", "HEAD^{tree}").trim()]) {
      expect(await repo.json(["history", unknown, ...few])).toMatchObject({
        results: [],
        warnings: [expect.stringContaining(`Unknown commit ${unknown}`)],
      });
    }
  });

  test("an unknown hash still finds the commit that mentions it, and an amended one is marked", async () => {
    const repo = repository([["Port the fix\n\n(cherry picked from commit 1a2b3c4d)"], ["Draft"]]);
    expect(await repo.subjects("1a2b3c4d")).toEqual(["Port the fix"]);
    const draft = repo.git("rev-parse", "HEAD").trim();
    repo.add("Final", {}, "--amend");
    expect((await repo.history(draft)).warnings).toEqual([expect.stringContaining("on no branch")]);
  });

  test("--since reaches past the usual window, or says where it stopped", async () => {
    const repo = longHistory();
    expect(await repo.subjects("walrus")).toEqual([]);
    expect(await repo.history("walrus", "--since", "2019")).toMatchObject({
      results: [{ subject: "walrus" }],
      looked_back: { commits: 600, older_commits: false },
      warnings: [],
    });
    expect(await repo.history("walrus", "--since", "2019", "--max-commits", "50")).toMatchObject({
      looked_back: { older_commits: true },
      warnings: [expect.stringMatching(/Stopped after 50 commits, at 2021-07-04.*--max-commits/)],
    });
  });
});

test("a glob given as --path draws the regex that means the same", async () => {
  const repo = shop();
  for (const glob of ["*.py", "src/**/*.py", "src/*.py", "src/{cart,other}.py"]) {
    const { stderr } = await repo.run(["history", "--mode", "keyword", "--path", glob, "shipping"]);
    const [, regex] = /not a glob; for .* write (\S+)/.exec(stderr);
    expect(await repo.history("charge", "--path", regex)).toMatchObject({
      results: [{ subject: SHIP[0] }],
      warnings: [],
    });
  }
});
