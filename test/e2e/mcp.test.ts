import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { ListRootsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { numbered, project } from "../support/project.ts";

const FILES = { "a b.md": "# Animals\n\nThe aardvark digs.\n", "src/b.py": "def badger():\n    pass\n" };

/** Claude Code's limit on a tool's reply. */
const MOST_REPLY_CHARACTERS = 50_000;

/** What the first version listed, before it had probe_outline. Every conversation pays for the list. */
const FIRST_TOOL_LIST_BYTES = 7745;

test("the server introduces itself and its tools briefly", async () => {
  await using server = await project(FILES).mcp();
  const { tools } = await server.client.listTools();
  expect(server.client.getServerVersion().name).toBe("probe");
  expect(server.client.getInstructions()).toContain("grep");
  const bytesOf = (value) => Buffer.byteLength(JSON.stringify(value));
  const isOutline = ({ name }) => name === "probe_outline";
  expect(bytesOf(tools.filter((tool) => !isOutline(tool)))).toBeLessThanOrEqual(FIRST_TOOL_LIST_BYTES);
  expect(bytesOf(tools.find(isOutline))).toBeLessThan(500);
  for (const tool of tools) expect(tool.annotations.readOnlyHint).toBeBoolean();
});

test("a tool gives the JSON of its command", async () => {
  const p = project(FILES);
  await using server = await p.mcp();
  expect(await server.json("probe_index", { full: true })).toMatchObject({
    files_indexed: 2,
    files_skipped: 0,
    chunks_created: 2,
  });
  expect(await server.json("probe_list")).toEqual(await p.json(["list"]));
  expect(await server.json("probe_status")).toMatchObject({
    total_files: 2,
    file_types: { code: 1, markdown: 1 },
    changes_found_by: "watcher",
  });
  expect((await server.json("probe_search", { query: "aardvark", top_k: null })).results).toEqual(
    (await p.json(["search", "aardvark"])).results,
  );
});

test("after a clear, by anyone, the next search is complete, whatever came between", async () => {
  const p = project(FILES);
  await using server = await p.mcp({ env: { PROBE_REFRESH_TTL: "3600" } });
  for (const clear of [() => server.json("probe_clear"), () => p.json(["clear"])]) {
    await server.find("aardvark");
    await clear();
    await server.call("probe_read", { file_path: "src/b.py" });
    expect(await server.find("aardvark")).toEqual(["a b.md"]);
  }
});

test("a bad call is a tool error that names the cause, and the server goes on", async () => {
  await using server = await project(FILES).mcp();
  for (const [name, input, text] of [
    ["probe_search", {}, "query is required"],
    ["probe_search", { query: "a", top_k: 1e9 }, "top_k must be at most 1000"],
    ["probe_search", { query: "a", topk: 1 }, "did you mean top_k"],
    ["probe_search", { query: "a", paths: ["../x"] }, "outside the project"],
    ["probe_ingest", { source: "big", content: "a".repeat(21 * 2 ** 20) }, "content must be at most"],
    ["probe_ingest", { source: "a", content: "a", metadata: { a: "a".repeat(9000) } }, "8000 characters"],
    ["probe_nothing", {}, "no tool"],
  ]) {
    expect(await server.call(name, input)).toEqual({
      isError: true,
      content: [{ type: "text", text: expect.stringContaining(text) }],
    });
  }
  const vast = await server.call("probe_ingest", { source: "big", content: "a".repeat(65 * 2 ** 20) }).catch(String);
  expect(vast).toContain("larger than 64 MB");
  expect(await server.find("aardvark")).toEqual(["a b.md"]);
});

test("every reply fits the client's limit, and read says how to get the rest", async () => {
  const text = `${'a "needle" in a line\n'.repeat(6000)}${"🚀 ".repeat(30_000)}\nthe end\nnot wanted\n`;
  const many = numbered(
    900,
    (i) => `a/folder/with/a/long/name/${i}.txt`,
    (i) => `needle ${i} ${"hay ".repeat(50)}`,
  );
  await using server = await project({ ...many, "long.txt": text }).mcp();
  await server.json("probe_index", { embed: false });
  for (const [name, input] of [
    ["probe_list"],
    ["probe_search", { query: "needle", mode: "keyword", top_k: 1000, max_tokens: 1e6 }],
  ]) {
    const reply = (await server.call(name, input)).content[0].text;
    expect(reply.length).toBeLessThan(MOST_REPLY_CHARACTERS);
    expect(reply).toMatch(/to fit one reply|Cut to fit: no room for \d+ more hits/);
  }
  let whole = "";
  for (let input = { file_path: "long.txt", line_end: 6001, context_lines: 1 }; input; ) {
    const [part, rest] = (await server.call("probe_read", input)).content;
    expect(part.text.length).toBeLessThan(MOST_REPLY_CHARACTERS);
    whole += part.text;
    input = rest && { ...input, ...JSON.parse(rest.text.slice(rest.text.indexOf("{"))) };
  }
  expect(whole === text.replace("not wanted\n", "")).toBe(true);
});

test("prompts name tools that exist", async () => {
  await using server = await project(FILES).mcp();
  const { client } = server;
  const names = (await client.listPrompts()).prompts.map(({ name }) => name);
  expect(names.join(" ")).toBe("index query search stats clear git-search definition references callgraph");
  for (const name of names) {
    const { messages } = await client.getPrompt({ name, arguments: { query: "why", symbol: "badger" } });
    expect(messages[0].content.text).toMatch(/Call probe_\w+/);
  }
  expect(await client.getPrompt({ name: "query" }).catch(String)).toContain("needs the argument query");
});

test("resources give the status, the files, and a file", async () => {
  await using server = await project({ ...FILES, ".env": "A=1" }).mcp();
  const read = async (uri) => (await server.client.readResource({ uri })).contents[0].text;
  expect((await server.client.listResources()).resources.map(({ uri }) => uri)).toEqual([
    "probe://status",
    "probe://files",
  ]);
  expect(JSON.parse(await read("probe://files")).files).toHaveLength(2);
  expect(JSON.parse(await read("probe://status")).total_files).toBe(2);
  expect(await read("probe://file/a%20b.md")).toBe(FILES["a b.md"]);
  expect(await read("probe://file/.env").catch(String)).toContain("may hold secrets");
  expect(await read("probe://file/..%2Fhome").catch(String)).toContain("outside the project");
  expect(await read("probe://file/100%.md").catch(String)).toContain("does not exist");
});

test("the root is --root, CLAUDE_PROJECT_DIR, or the client's first root", async () => {
  const [p, other] = [project(FILES, { git: true }), project()];
  const client = new Client({ name: "test", version: "1" }, { capabilities: { roots: {} } });
  client.setRequestHandler(ListRootsRequestSchema, () => ({ roots: [{ uri: pathToFileURL(p.path("src")).href }] }));
  for (const options of [
    { args: ["--root", p.root], env: { CLAUDE_PROJECT_DIR: other.root } },
    { env: { CLAUDE_PROJECT_DIR: p.path("src") } },
    { client },
  ]) {
    await using server = await other.mcp(options);
    expect((await server.json("probe_status")).root).toBe(p.root);
  }
});

test("a server started in the home folder scans nothing and asks for a project", async () => {
  const p = project({ "../home/a.md": "aardvark" });
  await using server = await p.mcp({ cwd: p.home });
  expect((await server.client.listTools()).tools).not.toBeEmpty();
  expect(await server.find("aardvark").catch(String)).toContain("probe projects add");
  expect(existsSync(join(p.home, ".probe"))).toBe(false);
});

test("a server with almost no environment shares the command line's index, and writes only JSON-RPC", async () => {
  const p = project(FILES);
  await p.json(["index"]);
  const clientInfo = { name: "test", version: "1" };
  const requests = [
    { id: 1, method: "initialize", params: { protocolVersion: "2025-06-18", capabilities: {}, clientInfo } },
    { id: 2, method: "tools/call", params: { name: "probe_status" } },
  ].map((request) => `${JSON.stringify({ jsonrpc: "2.0", ...request })}\n`);
  const via = ["env", "-i", `HOME=${p.home}`, "PROBE_VERBOSE=1"];
  const { code, stdout } = await p.run(["mcp"], { via, stdin: Buffer.from(`not JSON\n${requests.join("")}`) });
  const replies = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect([code, replies.length]).toEqual([0, 2]);
  expect(JSON.parse(replies[1].result.content[0].text)).toMatchObject({ total_files: 2, pending_embeddings: 0 });
});
