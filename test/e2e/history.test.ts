import { describe, expect, test } from "bun:test";
import { chmodSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { project } from "../support/project.ts";
import { repository } from "../support/repository.ts";

const BACKEND = "--author=Backend Author <backend@example.com>";
const STEPS = [
  ["Add the uploader", { "src/upload.py": "def upload(file):\n    send(file)\n" }, "--date=2021-01-10T12:00:00Z"],
  [
    "Retry failed uploads\n\nThe gateway drops connections.",
    { "src/retry.py": "MAX_ATTEMPTS = 5\n" },
    "--date=2022-03-05T12:00:00Z",
    BACKEND,
  ],
  ["Describe uploads", { "docs/guide.md": "# Guide\n\nCall it once.\n" }, "--date=2023-07-01T12:00:00Z"],
];

describe("searching", () => {
  test("a commit is found by its message, its diff, its paths or its hash", async () => {
    const repo = repository(STEPS);
    const hash = repo.git("rev-parse", "HEAD~").trim();
    for (const query of ["gateway", "MAX_ATTEMPTS", "retry.py", hash.slice(0, 8)]) {
      const [hit] = (await repo.history(query)).results;
      expect(hit).toMatchObject({
        commit: hash,
        author: "Backend Author",
        subject: "Retry failed uploads",
        body: "The gateway drops connections.",
        files: ["src/retry.py"],
        diff_file: "src/retry.py",
        diff: expect.stringContaining("+MAX_ATTEMPTS = 5"),
      });
      expect(Date.parse(hit.date)).toBe(Date.parse("2022-03-05T12:00:00Z"));
    }
    expect(repo.git("status", "--porcelain")).toBe("");
  });

  test("it is found by meaning, with no word in common", async () => {
    const reply = await repository(STEPS).json(["history", "try again when the network breaks"]);
    expect(reply).toMatchObject({ pending_embeddings: 0, warnings: [] });
    expect(reply.results[0].subject).toBe("Retry failed uploads");
  });

  test("filters apply before the best are chosen", async () => {
    const repo = repository(STEPS);
    const only = (...flags) => repo.subjects("upload", "-k", "1", ...flags);
    expect(await only("--author", "^backend")).toEqual(["Retry failed uploads"]);
    expect(await only("--path", "\\.(md|rst)$")).toEqual(["Describe uploads"]);
    expect(await only("--since", "2022-03-05", "--until", "2022-03-05")).toEqual(["Retry failed uploads"]);
    expect(await only("--until", "1620000000", "--max-commits", "1")).toEqual(["Add the uploader"]);
    expect((await repo.history("upload", "--author", "nobody")).warnings[0]).toContain("No commit passes");
  });

  test("it says how far back it looked, and indexes only what is new", async () => {
    const repo = repository(STEPS);
    expect(await repo.history("send", "--max-commits", "2")).toMatchObject({
      results: [],
      looked_back: { commits: 2, to: expect.stringContaining("2022-03-05"), older_commits: true },
    });
    expect(await repo.history("send")).toMatchObject({
      refreshed: { added: 1 },
      looked_back: { older_commits: false },
    });
    expect(await repo.history("send", "--max-commits", "2")).toMatchObject({
      results: [],
      refreshed: { added: 0, changed: 0 },
    });
  });

  test("the commit that changed a name beats one that changed a line beside it, and shows the source", async () => {
    const repo = repository([
      ["First", { "a.py": "walrus = 1\nlimit = 1\nsize = 1\n", "CHANGES.md": "walrus\n" }],
      ["Second", { "a.py": "walrus = 1\nlimit = 2\nsize = 1\n" }],
    ]);
    expect((await repo.history("walrus")).results).toMatchObject([{ subject: "First", diff_file: "a.py" }, {}]);
  });

  test("commits that read alike are each a result", async () => {
    const repo = repository([1, 2, 3].map((version) => ["Bump the version", { VERSION: `${version}\n` }]));
    expect(await repo.subjects("bump")).toHaveLength(3);
  });

  test("an amended commit vanishes, and another branch's shows only when named", async () => {
    const repo = repository([...STEPS, ["Add a walrus"]]);
    repo.git("branch", "zoo");
    repo.git("reset", "-q", "--hard", "HEAD~");
    repo.add("Add a pelican");
    expect(await repo.subjects("walrus pelican", "--branch", "zoo")).toEqual(["Add a walrus"]);
    expect(await repo.subjects("walrus pelican")).toEqual(["Add a pelican"]);
    repo.add("Add a heron", {}, "--amend");
    expect(await repo.history("walrus pelican")).toMatchObject({ results: [], refreshed: { added: 1, removed: 1 } });
  });

  test("a merge has the files that it brought in, and leaves the diff to their commit", async () => {
    const repo = repository(STEPS);
    repo.git("checkout", "-qb", "topic");
    repo.add("Work", { "zoo.txt": "walrus\n" });
    repo.git("checkout", "-q", "main");
    repo.git("merge", "-q", "--no-ff", "-m", "Merge the topic", "topic");
    expect((await repo.history("topic")).results).toMatchObject([{ files: ["zoo.txt"], diff: null }]);
    expect(await repo.subjects("walrus")).toEqual(["Work"]);
  });

  test("the MCP tool gives what the command gives, in a small listing", async () => {
    const repo = repository(STEPS);
    await using server = await repo.mcp();
    const reply = await server.json("probe_history", { query: "upload", mode: "keyword", since: 1620000000 });
    expect(reply.results).toHaveLength(2);
    expect(reply.results).toEqual((await repo.history("upload", "--since", "1620000000")).results);
    repo.add("Add a walrus");
    expect((await server.json("probe_history", { query: "walrus", mode: "keyword" })).results).toHaveLength(1);
    const { tools } = await server.client.listTools();
    expect(JSON.stringify(tools.find(({ name }) => name === "probe_history")).length).toBeLessThanOrEqual(900);
  });

  test.each(["command", "server", "wait"])("a large backlog gets embedded (%s)", async (how) => {
    // Large by its characters, and quick to embed.
    const repo = repository(["one", "two", "three", "four"].map((word) => [`${word}${" ".repeat(700)}.\n`.repeat(20)]));
    const pending = async (...flags) => (await repo.json(["history", "numbers", ...flags])).pending_embeddings;
    expect(await pending()).toBeGreaterThan(0);
    const env = { PROBE_BACKGROUND: "1" };
    await using server = how === "server" ? await repo.mcp({ env }) : undefined;
    await server?.json("probe_history", { query: "numbers" });
    if (how === "command") await repo.json(["history", "numbers"], { env });
    if (how === "wait") expect(await pending("--wait")).toBe(0);
    while ((await pending("--mode", "keyword")) > 0) await Bun.sleep(300);
  });

  test("a damaged index is rebuilt", async () => {
    const repo = repository(STEPS);
    const file = repo.path(".probe/history.db");
    for (const from of [0, 8192]) {
      await repo.history("gateway");
      writeFileSync(file, (await Bun.file(file).bytes()).fill(7, from));
      expect(await repo.history("gateway")).toMatchObject({
        results: [{ subject: "Retry failed uploads" }],
        warnings: [expect.stringContaining("history index was damaged")],
      });
    }
  });
});

describe("what stays out", () => {
  test("the diffs of secret, binary, huge and generated files", async () => {
    const key = `${"MIIEvQIBADANBgkqhkiG9w0BAQEFAASC".repeat(2)}\n`;
    const files = {
      ".env": `TOKEN=walrus\n${"A=1\n".repeat(20)}`,
      ".aws/config": "walrus\n",
      "deploy.txt": `walrus\n-----BEGIN PRIVATE KEY-----\n${key}`,
      "middle.txt": `walrus\n${key}`,
      "photo.bin": "walrus\0\0",
      "huge.txt": "walrus\n".repeat(200_000),
      "long.txt": "walrus\n".repeat(30_000),
      "yarn.lock": "walrus\n",
      "notes.txt": "pelican\n",
    };
    const repo = repository([["Add files", files]]);
    repo.git("mv", ".env", "settings.txt");
    repo.add("Rename", { "settings.txt": `TOKEN=heron\n${"A=1\n".repeat(20)}` });
    expect(await repo.subjects("walrus")).toEqual([]);
    expect((await repo.history("pelican")).results[0].files).toEqual(Object.keys(files).sort());
  });

  test("a new ignore rule reaches commits that are indexed already", async () => {
    const repo = repository(STEPS);
    expect(await repo.subjects("MAX_ATTEMPTS")).toHaveLength(1);
    repo.write({ "src/.probeignore": "retry.py\n" });
    expect(await repo.history("MAX_ATTEMPTS")).toMatchObject({ results: [], refreshed: { changed: 1 } });
  });

  test("the rest of a folder from which a rule brings one file back", async () => {
    const files = {
      ".probeignore": "!vendor/lib/ours.py\n",
      "vendor/lib/ours.py": "pelican\n",
      "vendor/lib/theirs.py": "walrus\n",
    };
    const repo = repository([["Add files", files]]);
    expect([await repo.subjects("pelican"), await repo.subjects("walrus")]).toEqual([["Add files"], []]);
  });

  test("all that lies outside a root below the top of the checkout", async () => {
    const repo = repository([...STEPS, ["Upload both", { "src/a.py": "pelican\n", "srcs/b.py": "walrus\n" }]]);
    const reply = await repo.history("upload", "--root", "src");
    expect(reply.results.flatMap(({ files }) => files).sort()).toEqual(["a.py", "retry.py", "upload.py"]);
    expect(await repo.subjects("walrus", "--root", "src")).toEqual([]);
    expect((await repo.history("pelican", "--root", "src")).results[0].diff_file).toBe("a.py");
  });
});

describe("kinds of checkout", () => {
  test("a worktree on a detached head", async () => {
    const repo = repository(STEPS);
    repo.git("worktree", "add", "-q", "--detach", repo.beside("tree"), "HEAD~2");
    expect(await repo.subjects("upload uploader", "--root", repo.beside("tree"))).toEqual(["Add the uploader"]);
  });

  test("a submodule", async () => {
    const [inner, repo] = [repository(STEPS), repository([])];
    repo.git("-c", "protocol.file.allow=always", "submodule", "-q", "add", inner.root, "inner");
    repo.add("Add a module");
    expect(await repo.subjects("gateway module", "--root", "inner")).toEqual(["Retry failed uploads"]);
    expect(await repo.history("gateway module")).toMatchObject({
      results: [{ subject: "Add a module" }],
      warnings: [],
    });
  });

  test("SHA-256 objects and packed refs", async () => {
    const repo = repository(STEPS, "--object-format=sha256");
    repo.git("gc", "-q");
    expect(await repo.subjects("MAX_ATTEMPTS")).toEqual(["Retry failed uploads"]);
  });

  test("a shallow clone, before and after it is deepened", async () => {
    const repo = repository(STEPS);
    const clone = repo.beside("clone");
    repo.git("clone", "-q", "--depth=2", `file://${repo.root}`, clone);
    expect(await repo.history("send", "--root", clone)).toMatchObject({
      results: [],
      warnings: [expect.stringContaining("shallow")],
    });
    repo.git("-C", clone, "fetch", "-q", "--unshallow");
    expect(await repo.subjects("MAX_ATTEMPTS", "--root", clone)).toEqual(["Retry failed uploads"]);
  });

  test.each(["blob:none", "tree:0"])("a partial clone (%s) fetches nothing", async (filter) => {
    const repo = repository([...STEPS, ["Lower it", { "src/retry.py": "LIMIT = 2\n" }]]);
    const clone = repo.beside("clone");
    repo.git("config", "uploadpack.allowFilter", "true");
    repo.git("clone", "-q", `--filter=${filter}`, `file://${repo.root}`, clone);
    const packs = () => readdirSync(join(clone, ".git/objects/pack"));
    const before = packs();
    expect(await repo.history("gateway", "--root", clone)).toMatchObject({
      results: [{ subject: "Retry failed uploads", diff: null }],
      warnings: [expect.stringContaining("partial clone")],
    });
    expect(packs()).toEqual(before);
    repo.git("-C", clone, "fetch", "-q", "--refetch", "--no-filter");
    expect(await repo.history("MAX_ATTEMPTS", "--root", clone)).toMatchObject({ results: [{}, {}], warnings: [] });
  });
});

describe("an untrusted repository", () => {
  test("its configuration, attributes and hooks run nothing and are not read", async () => {
    const repo = repository([["Add attributes", { ".gitattributes": "* diff=own filter=own\n" }], ...STEPS]);
    const [program, trace] = [repo.path("git"), repo.beside("ran")];
    writeFileSync(program, `#!/bin/sh\necho >> '${trace}'\n`);
    chmodSync(program, 0o755);
    for (const key of [
      "diff.external",
      "diff.own.command",
      "diff.own.textconv",
      "filter.own.clean",
      "core.fsmonitor",
      "core.pager",
      "gpg.program",
    ])
      repo.git("config", key, program);
    repo.git("log", "-p");
    expect(existsSync(trace)).toBe(true);
    rmSync(trace);
    // Git would stop at this file, if it read it.
    writeFileSync(repo.beside("included"), "[broken");
    repo.git("config", "include.path", repo.beside("included"));
    repo.write({ ".git/info/attributes": "* -diff\n" });
    const env = {
      PATH: `.:${repo.env.PATH}`,
      GIT_EXTERNAL_DIFF: program,
      GIT_DIR: repo.home,
      TMPDIR: repo.beside("tmp"),
    };
    mkdirSync(env.TMPDIR);
    expect((await repo.json(["history", "--mode", "keyword", "MAX_ATTEMPTS"], { env })).results).toHaveLength(1);
    repo.write({ "src/retry.py": "# Not committed\nMAX_ATTEMPTS = 5\n" });
    const hash = (await repo.json(["history", "--at", "src/retry.py:2"], { env })).results[0].commit;
    for (const args of [["--at", "src/retry.py"], [hash]])
      expect((await repo.json(["history", ...args], { env })).results[0].diff).toContain("+MAX_ATTEMPTS");
    expect(existsSync(trace)).toBe(false);
    expect(readdirSync(env.TMPDIR)).toEqual([]);
  });

  test("its .git cannot lead to another repository", async () => {
    const other = repository(STEPS).path(".git");
    const [pointer, link, common, parts] = [
      project({ ".git": `gitdir: ${other}\n` }),
      project(),
      repository([]),
      repository([]),
    ];
    symlinkSync(other, link.path(".git"));
    common.write({ ".git/commondir": other });
    rmSync(parts.path(".git/objects"), { recursive: true });
    symlinkSync(join(other, "objects"), parts.path(".git/objects"));
    for (const repo of [pointer, link, common, parts])
      expect(await repo.run(["history", "upload"])).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/leads outside|link out/),
      });
  });

  test("its text cannot drive the terminal", async () => {
    const repo = repository([
      ["walrus \x1b[2J\n\n\x1b]0;x\x07", { "a\x1b[1m.txt": "\x1b[31m\x9b\n" }, "--author=A\x1b[5mB <a@example.com>"],
    ]);
    const { stdout } = await repo.run(["history", "--mode", "keyword", "walrus"]);
    expect(stdout).toContain("walrus ␛[2J");
    for (const control of "\x1b\x07\x9b") expect(stdout).not.toContain(control);
  });
});

test("each failure names its cause", async () => {
  const repo = repository(STEPS);
  const cases = [
    [project(), [], 1, "not in a git repository"],
    [repository([]), [], 1, "no commits yet"],
    [repo, ["--branch", "mian"], 1, 'Unknown branch "mian" (did you mean main?)'],
    [repo, [`--branch=--output=${repo.beside("written")}`], 1, "Unknown branch"],
    [repo, ["--branch", "main\nmain"], 1, "Unknown branch"],
    [repo, ["--branch", "main@{upstream}"], 1, "Unknown branch"],
    [repo, ["--author", "("], 2, "not a valid regular expression"],
    [repo, ["--since", "soon"], 2, "must be a date"],
    [repo, ["--max-commits", "0"], 2, "--max-commits must be at least 1"],
    [repo, [], 1, "needs git", { PATH: repo.home }],
  ];
  for (const [place, flags, code, cause, env] of cases)
    expect(await place.run(["history", "upload", ...flags], { env })).toMatchObject({
      code,
      stderr: expect.stringContaining(cause),
    });
  expect(existsSync(repo.beside("written"))).toBe(false);
});
