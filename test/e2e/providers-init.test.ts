import { afterAll, expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { KEY, mockProvider } from "../models/mock-provider.ts";
import { project } from "../support/project.ts";

const mock = mockProvider();
afterAll(() => mock[Symbol.dispose]());

const FILE = ".probe/config.yaml";
const start = (files = {}, env = {}) => project(files, { env: { OLLAMA_HOST: mock.url("ollama"), ...env }, git: true });
const textOf = (probe) => readFileSync(probe.path(FILE), "utf8");
const providersOf = (probe) => Bun.YAML.parse(textOf(probe)).providers;

test("it shows the keys and the Ollama it finds, picks none of them, and leaves git clean", async () => {
  const probe = start({}, { OPENAI_API_KEY: KEY });
  const { code, stdout, stderr } = await probe.run(["init"]);
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/OPENAI_API_KEY\nOllama +at 127.0.0.1:\d+, with 2 models[\s\S]*embedding +local\//);
  expect(stdout + textOf(probe)).not.toContain(KEY);
  expect(probe.git("status", "--porcelain")).toBe("");
});

test("the commented examples are valid settings, and the defaults", async () => {
  const probe = start();
  await probe.run(["init"]);
  const values = ({ settings }) =>
    settings.filter(({ key }) => key !== "metadata").map(({ key, value }) => [key, value]);
  const defaults = values(await probe.json(["config"]));
  probe.write({ [FILE]: textOf(probe).replace(/^# (?= *(\w+:|- ))/gm, "") });
  const written = await probe.json(["config"]);
  expect([values(written), written.warnings]).toEqual([defaults, []]);
  expect(written.settings.filter(({ origin }) => origin === "default").map(({ key }) => key)).toEqual([
    "store.name",
    "store.search",
    "projects",
  ]);
});

test("a hosted provider brings its reranker, a notice, and a word on the missing key", async () => {
  const probe = start();
  const { stdout, stderr } = await probe.run(["init", "--provider", "voyage"]);
  expect(providersOf(probe)).toEqual({ embedding: { name: "voyage" }, reranker: { name: "voyage" } });
  expect(stdout).toContain("will see your text");
  expect(stderr).toBe("warning: VOYAGE_API_KEY is not set; voyage needs it\n");
});

test("a later choice keeps the comments, and takes a chat model that Ollama has", async () => {
  const probe = start();
  await probe.run(["init"]);
  expect(await probe.json(["init", "--provider", "ollama", "--llm", "ollama"])).toMatchObject({
    outcome: "updated",
    warnings: [],
  });
  expect(providersOf(probe)).toEqual({ embedding: { name: "ollama" }, llm: { name: "ollama", model: "qwen3:4b" } });
  expect(textOf(probe)).toContain("#   top_k: 10");
});

test("a provider in the file is replaced only with --force, and the rest of the file stays", async () => {
  const probe = start();
  const python =
    "providers:\n  embedding:\n    dimensions: 1280\n    model: zembed-1\n    name: zeroentropy\n  reranker:\n    model: zerank-2\n    name: zeroentropy\n";
  const own = "# Mine\nsearch:\n  top_k: 3\n";
  probe.write({ [FILE]: python + own });
  expect((await probe.json(["init"])).outcome).toBe("unchanged");
  expect(await probe.run(["init", "--provider", "local"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--force"),
  });
  expect(textOf(probe)).toBe(python + own);
  await probe.json(["init", "--provider", "local", "--force"]);
  expect(textOf(probe)).toBe(`providers:\n  embedding:\n    name: local\n${own}`);
});

test("an unknown provider is wrong usage, and a variable that beats the choice is named", async () => {
  const probe = start({}, { PROBE_EMBEDDING_PROVIDER: "none" });
  expect((await probe.run(["init", "--provider", "opnai"])).code).toBe(2);
  expect((await probe.json(["init", "--provider", "ollama"])).warnings).toEqual([
    "PROBE_EMBEDDING_PROVIDER is set, and beats the file",
  ]);
});

/** Runs `probe init` in a terminal, typing each answer once its question shows. Gives the exit status. */
async function typing(probe, answers) {
  let screen = "";
  await using terminal = new Bun.Terminal({
    cols: 120,
    data(own, bytes) {
      screen += Buffer.from(bytes).toString();
      if (answers.length > 0 && screen.includes(answers[0][0])) own.write(answers.shift()[1]);
    },
  });
  return await probe.spawn(["init"], { terminal, stdin: undefined, stdout: undefined, stderr: undefined }).exited;
}

test("in a terminal the user chooses, and Ctrl-C writes nothing", async () => {
  const probe = start();
  expect(await typing(probe, [["will see your text", "\x03"]])).toBe(130);
  expect(existsSync(probe.path(FILE))).toBe(false);
  const down = "\x1b[B";
  expect(
    await typing(probe, [
      ["keywords only", `${down}\r`],
      ["passages only", "\r"],
    ]),
  ).toBe(0);
  expect(providersOf(probe)).toEqual({ embedding: { name: "openai" } });
});
