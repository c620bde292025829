import { expect, test } from "bun:test";
import { failure, KEY, mockProvider, openaiEvent } from "../models/mock-provider.ts";
import { project } from "../support/project.ts";

const FILES = {
  "docs/retries.md": "# Retries\n\nFailed uploads are retried after a delay that doubles each time.\n",
  "docs/baking.md": "# Baking\n\nKnead the dough and leave it to rise overnight.\n",
};
const QUESTION = "when are failed uploads retried";

const llm = (mock, name = "openai") => ({
  PROBE_LLM_PROVIDER: name,
  PROBE_LLM_BASE_URL: mock.url(name),
  OPENAI_API_KEY: KEY,
});

test.each(["openai", "ollama"])(
  "%s answers from the relevant passages, and a false citation is dropped",
  async (name) => {
    using mock = mockProvider();
    mock.answer = "After a doubling delay [1], on Tuesdays [7].\u001b[2J";
    const { code, stdout } = await project(FILES, { env: llm(mock, name) }).run(["ask", QUESTION]);
    expect([code, stdout]).toEqual([
      0,
      "After a doubling delay [1], on Tuesdays.␛[2J\n\nSources\n[1]  docs/retries.md:1  Retries\n",
    ]);
    const prompt = mock.requests[0].body.messages[1].content;
    expect(prompt).toContain("a delay that doubles");
    expect(prompt).not.toContain("dough");
  },
);

test("the answer shows while it is written, and Ctrl-C ends it", async () => {
  using mock = mockProvider();
  mock.intercept = () =>
    new Response(new ReadableStream({ start: (stream) => stream.enqueue(openaiEvent("After a")) }));
  const child = project(FILES, { env: llm(mock) }).spawn(["ask", QUESTION]);
  const { value } = await child.stdout.getReader().read();
  expect(Buffer.from(value).toString()).toBe("After a");
  child.kill("SIGINT");
  expect(await child.exited).toBe(130);
});

test("with nothing relevant it says so and calls no model", async () => {
  using mock = mockProvider();
  const { code, stdout } = await project(FILES, { env: llm(mock) }).run(["ask", "orbital period of Neptune"]);
  expect([code, stdout, mock.requests]).toEqual([0, "Nothing relevant was found, so no model was asked\n", []]);
});

test("with no model it shows the passages and a line that does set one up", async () => {
  using mock = mockProvider();
  mock.answer = "Later.";
  const probe = project(FILES, { env: { OLLAMA_HOST: mock.url("ollama"), OPENAI_API_KEY: KEY } });
  const { code, stdout } = await probe.run(["ask", QUESTION]);
  expect([code, mock.requests]).toEqual([0, []]);
  expect(stdout).toContain("docs/retries.md:1");
  await probe.run(/`probe (.*)`/.exec(stdout)[1].split(" "));
  expect(await probe.json(["ask", QUESTION])).toMatchObject({
    answer: "Later.",
    sources: [{ location: "docs/retries.md:1" }],
    warnings: [expect.stringContaining("cites no passage")],
  });
});

test.each([
  [() => failure(401, KEY), "check OPENAI_API_KEY"],
  [() => undefined, "empty answer"],
  [() => new Response(openaiEvent("[1]", "stop")), "empty answer"],
])("a model that fails is an error with the cure (%#)", async (respond, message) => {
  using mock = mockProvider();
  mock.intercept = respond;
  const { code, stdout, stderr } = await project(FILES, { env: llm(mock) }).run(["ask", QUESTION, "--json"]);
  expect([code, stdout, stderr]).toEqual([1, "", expect.stringContaining(message)]);
});

test("probe_ask is listed only with a model, and gives what the command does", async () => {
  using mock = mockProvider();
  mock.answer = "After a delay [1].";
  const probe = project(FILES);
  const lists = async ({ client }) => (await client.listTools()).tools.some(({ name }) => name === "probe_ask");
  await using without = await probe.mcp();
  await using server = await probe.mcp({ env: llm(mock) });
  expect([await lists(without), await lists(server)]).toEqual([false, true]);
  const { refreshed, ...reply } = await server.json("probe_ask", { question: QUESTION });
  expect(reply).toMatchObject({
    answer: mock.answer,
    sources: [{ number: 1, file: "docs/retries.md", start_line: 1 }],
  });
  expect(await probe.json(["ask", QUESTION], { env: llm(mock) })).toMatchObject(reply);
  probe.write({ ".probe/config.yaml": "search: [" });
  expect(await lists(server)).toBe(false);
});
