import { expect, test } from "bun:test";
import { project } from "../support/project.ts";

const FILES = {
  "src/retry.ts": `/** Doubles with every attempt. */
export function backoff(attempt: number): number {
  return attempt ? 2 * backoff(attempt - 1) : 1;
}

export class Policy {
  delay(attempt: number) {
    return backoff(attempt); // backoff
  }
}
`,
  "src/send.ts": `import { Policy } from "./retry";

export function send() {
  const policy = new Policy();
  return policy.delay(1);
}
`,
  "README.md": "Call backoff.",
};

test("def shows the place, signature and doc comment, with no earlier index", async () => {
  const { code, stdout } = await project(FILES).run(["def", "backoff"]);
  expect(code).toBe(0);
  expect(stdout).toBe(`src/retry.ts:2  backoff  function
  export function backoff(attempt: number): number
  Doubles with every attempt.
`);
});

test("a place is relative to the working directory", async () => {
  const p = project(FILES, { git: true });
  const { results } = await p.json(["def", "send.ts:5:18"], { cwd: p.path("src") });
  expect(results).toMatchObject([
    { file: "src/retry.ts", start_line: 7, end_line: 9, symbol: "Policy.delay", kind: "method" },
  ]);
});

test("refs lists uses by kind, and follows an edit", async () => {
  const p = project(FILES);
  expect((await p.run(["refs", "Policy", "--kind", "instantiation"])).stdout).toBe(`src/retry.ts:6  Policy  class

src/send.ts:4:22  instantiation in send
  const policy = new Policy();

1 reference
`);
  p.write({ "src/send.ts": 'import { Policy } from "./retry";\nclass Eager extends Policy {}\n' });
  expect((await p.json(["refs", "Policy"])).results.map(({ kind }) => kind)).toEqual(["import", "inheritance"]);
});

test("calls draws both trees, and stops at a cycle", async () => {
  expect((await project(FILES).run(["calls", "backoff"])).stdout).toBe(`src/retry.ts:2  backoff  function

Callers
├─ backoff  src/retry.ts:3  repeated
└─ Policy.delay  src/retry.ts:8
   └─ send  src/send.ts:5

Callees
└─ backoff  src/retry.ts:2  repeated
`);
});

test("an unknown name is no failure, and near ones are suggested", async () => {
  const p = project(FILES);
  for (const command of ["def", "refs", "calls"]) {
    expect(await p.run([command, "bakoff"])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("Did you mean backoff?"),
    });
  }
});

test.each([
  [["def"], 2, "NAME"],
  [["def", " "], 2, "NAME"],
  [["refs", "a", "--kind", "jump"], 2, "--kind"],
  [["calls", "a", "--depth", "0"], 2, "--depth"],
  [["def", "src/send.ts:0"], 2, "count from 1"],
  [["def", "src/send.ts:99"], 1, "has only 6 lines"],
  [["def", "src/send.ts:2:1"], 1, "no name at src/send.ts:2:1"],
  [["def", "src/gone.ts:1:1"], 1, "does not exist"],
  [["def", "README.md:1:6"], 1, "not code"],
  [["def", "../outside.ts:1:1"], 1, "outside"],
])("%j gets one clear line", async (args, code, cause) => {
  const result = await project(FILES).run(args);
  expect(result).toMatchObject({ code, stdout: "", stderr: expect.stringContaining(cause) });
  expect(result.stderr.trim().split("\n")).toHaveLength(1);
});

test("the MCP tools take a name or a place, and answer as the commands do", async () => {
  const p = project(FILES);
  await using server = await p.mcp();
  for (const [tool, command, field] of [
    ["probe_definition", "def", "results"],
    ["probe_references", "refs", "results"],
    ["probe_call_graph", "calls", "callers"],
  ]) {
    const expected = (await p.json([command, "Policy.delay"]))[field];
    expect(expected).toHaveLength(1);
    expect((await server.json(tool, { symbol: "Policy.delay" }))[field]).toEqual(expected);
    expect((await server.json(tool, { file_path: "src/send.ts", line: 5, column: 17 }))[field]).toEqual(expected);
  }
  expect(await server.call("probe_definition", {})).toMatchObject({ isError: true });
  const { tools } = await server.client.listTools();
  const own = tools.filter(({ name }) => /definition|references|call_graph/.test(name));
  expect(JSON.stringify(own).length).toBeLessThan(2200);
});
