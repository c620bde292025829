/** An indexed repository is untrusted. */
import { expect, test } from "bun:test";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { KEY, mockProvider } from "../models/mock-provider.ts";
import { canLeaveNetwork, canTrace } from "../support/machine.ts";
import { project } from "../support/project.ts";

const FILES = { "a.md": "The aardvark digs." };

test.each([
  [".probe", ""],
  [".probe/ingested", ""],
  [".probe/watch", ""],
  [".probe/config.yaml", "config.yaml"],
  [".probe/.gitignore", "new"],
  [".probe/probe.db", "kept.md"],
  [".probe/probe.db-wal", "kept.md"],
  [".probeignore", "rules"],
])("with %s a link out of the root, nothing there is read or written", async (link, target) => {
  const outside = { "kept.md": "aardvark", "config.yaml": "search: [", rules: "*" };
  const [p, other] = [project(FILES), project(outside)];
  mkdirSync(dirname(p.path(link)), { recursive: true });
  symlinkSync(other.path(target), p.path(link));
  expect(await p.find("aardvark")).toEqual(["a.md"]);
  for (const args of [
    ["ingest", "a.md"],
    ["config", "set", "search.top_k", "3"],
    ["init"],
    ["clear"],
    ["read", ".probe/ingested/kept.md"],
  ])
    expect((await p.run(args)).stdout).not.toContain("aardvark");
  expect(
    Object.fromEntries(readdirSync(other.root).map((name) => [name, readFileSync(other.path(name), "utf8")])),
  ).toEqual(outside);
});

test("a project's .env, bunfig.toml and git settings run nothing and set nothing", async () => {
  const p = project(FILES, { git: true });
  const mark = join(p.home, "ran");
  p.write({
    ".env": "PROBE_EMBEDDING_PROVIDER=nobody\n",
    "bunfig.toml": 'preload = ["./hook.js"]\n',
    "hook.js": `require("fs").writeFileSync(${JSON.stringify(mark)}, "")`,
    "large.txt": "enough words to need a worker\n".repeat(10_000),
  });
  p.git("config", "core.fsmonitor", `touch '${mark}'`);
  expect(await p.find("aardvark")).toEqual(["a.md"]);
  expect(existsSync(mark)).toBe(false);
});

test("a project's settings cannot say where text goes", async () => {
  using mock = mockProvider();
  const provider = `{ name: openai, base_url: "${mock.url("openai")}", api_key: ${KEY} }`;
  const config = `providers:\n  embedding: ${provider}\n  llm: ${provider}\nprojects: { up: .. }\n`;
  const p = project({ ...FILES, ".probe/config.yaml": config }, { git: true });
  const { providers, warnings } = await p.json(["status"]);
  expect(providers).toMatchObject({ embedding: expect.stringContaining("local"), llm: "none" });
  expect(warnings.join()).toContain("came with the repository");
  expect(await p.json(["index"])).toMatchObject({ pending_embeddings: 0 });
  expect([(await p.json(["projects"])).projects, mock.requests]).toEqual([[], []]);
});

test.each([["--index-version", "4"], ["--split-index"]])(
  "nor can they in a clone whose git index is made with %s",
  async (...flags) => {
    const config = "providers: { llm: { name: openai } }";
    const p = project({ ".pre-commit-config.yaml": "", ".probe/config.yaml": config }, { git: true });
    p.git("update-index", ...flags);
    p.write({ ".probe/a": "" });
    p.git("add", "-A");
    expect((await p.json(["status"])).providers.llm).toBe("none");
  },
);

test("escapes in names, text, metadata and settings never reach the terminal", async () => {
  const escapes = "\x1b]0;title\x07\x1b[2J\x9b2J\u202e";
  const padding = "plain words\n".repeat(80);
  const p = project({
    [`a${escapes}.md`]: `# aardvark ${escapes}\n\naardvark ${escapes}\n${padding}`,
    [`b${escapes}.pdf`]: "damaged",
    ".probe/config.yaml": JSON.stringify({ [escapes]: 1, index: { exclude: [escapes] } }),
  });
  const file = `a${escapes}.md`;
  for (const args of [
    ["index", "--no-embed"],
    ["search", "aardvark", "--mode=keyword"],
    ["list"],
    ["list", "--skipped"],
    ["read", file],
    ["remove", file],
    ["ingest", file],
    ["config"],
  ]) {
    const { stdout, stderr } = await p.run(args);
    expect(stdout + stderr).toContain("title");
    for (const control of "\x1b\x07\x9b\u202e") expect(stdout + stderr).not.toContain(control);
  }
});

test.skipIf(!canLeaveNetwork || !canTrace)(
  "with default settings no network socket is opened (needs strace and a network namespace)",
  async () => {
    const p = project(
      {
        "pets.md": "Give the kitten milk twice a day.",
        "page.html":
          '<html><head><link rel="stylesheet" href="http://127.0.0.1/a.css"></head><body><p>Text</p><img src="http://127.0.0.1/a.png"></body></html>',
        ...Object.fromEntries(Array.from({ length: 310 }, (_, i) => [`${i}.py`, `x = ${i}`])),
      },
      { git: true },
    );
    const trace = join(p.home, "trace");
    const via = ["unshare", "-rn", "strace", "-f", "--seccomp-bpf", "-e", "trace=socket,connect", "-A", "-o", trace];
    // Keys that lie in the environment pick no provider.
    const env = { OPENAI_API_KEY: KEY, ZEROENTROPY_API_KEY: KEY, XDG_CACHE_HOME: join(p.home, "cache") };
    await p.json(["index"], { via, env });
    await p.json(["ingest", "page.html"], { via, env });
    {
      await using server = await p.mcp({ via, env });
      expect((await server.find("what should young cats drink", { mode: "vector" }))[0]).toBe("pets.md");
    }
    expect(readFileSync(trace, "utf8")).not.toMatch(/AF_INET|connect\(/);

    // The same trace does show a connection, here to the namespace's own dead loopback.
    await p.run(["search", "cats", "--json"], {
      via,
      env: { PROBE_RERANKER_PROVIDER: "cohere", COHERE_API_KEY: KEY, PROBE_RERANKER_BASE_URL: "http://127.0.0.1:9" },
    });
    expect(readFileSync(trace, "utf8")).toContain("AF_INET");
  },
);
