import { describe, expect, test } from "bun:test";
import { createEmbedder, createLanguageModel, createReranker } from "../../src/models/index.ts";
import { findOllama, ollamaUrl } from "../../src/models/providers/ollama.ts";
import { unitVector } from "../../src/models/vector.ts";
import { NO_PROVIDER_VARIABLES, useEnvironment } from "./environment.ts";
import { failure, KEY, mockProvider, mockVector, openaiEvent, streamOf } from "./mock-provider.ts";

useEnvironment(() => NO_PROVIDER_VARIABLES);

describe.each([
  ["zeroentropy", "zembed-1", 1280, "query", "document"],
  ["openai", "text-embedding-3-large", 3072, undefined, undefined],
  ["cohere", "embed-v4.0", 1536, "search_query", "search_document"],
  ["voyage", "voyage-code-3", 1024, "query", "document"],
  ["ollama", "nomic-embed-text", 768, undefined, undefined],
])("%s embeddings", (name, model, dimensions, queryType, documentType) => {
  const prefix = (kind) => (name === "ollama" ? `search_${kind}: ` : "");

  test("come back in order, with queries and documents sent as such", async () => {
    using mock = mockProvider();
    const embedder = createEmbedder(mock.settings(name));
    const texts = Array.from({ length: 130 }, (_, i) => `text ${i}`);
    const vectors = await embedder.embedDocuments(texts, {});
    expect(vectors).toEqual(texts.map((text) => unitVector(mockVector(prefix("document") + text, dimensions))));
    expect(mock.requests.flatMap((seen) => seen.texts)).toHaveLength(130);
    expect([mock.requests[0].body.model, mock.requests[0].body.input_type]).toEqual([model, documentType]);
    expect(await embedder.embedQuery("why", {})).toEqual(unitVector(mockVector(`${prefix("query")}why`, dimensions)));
    expect(mock.requests.at(-1).body.input_type).toBe(queryType);
  });

  test("have the size asked for, also for blank text and half a surrogate pair", async () => {
    using mock = mockProvider();
    const asked = name === "zeroentropy" ? 320 : 256;
    const vectors = await createEmbedder(mock.settings(name, { dimensions: asked })).embedDocuments(
      ["", "a\ud83d"],
      {},
    );
    expect(vectors.map((vector) => vector.length)).toEqual([asked, asked]);
  });
});

test.each([
  ["cohere", "embed-v4.0", 1280, 1280],
  ["cohere", "embed-english-v3.0", 1280, 1024],
  ["openai", "text-embedding-3-large", 1280, 1280],
  ["openai", "a-model-of-one-size", 384, 384],
])("%s/%s works with dimensions: %d", async (name, model, dimensions, length) => {
  using mock = mockProvider();
  expect(await createEmbedder(mock.settings(name, { model, dimensions })).embedQuery("x", {})).toHaveLength(length);
});

test("an open model behind the OpenAI API gets its prefixes", async () => {
  using mock = mockProvider();
  await createEmbedder(mock.settings("openai", { model: "intfloat/e5-small-v2" })).embedDocuments(["x"], {});
  expect(mock.requests[0].texts).toEqual(["passage: x"]);
});

test("the identity changes with the model, the size and the compatible server, and holds no secret", () => {
  const identities = [
    { name: "openai" },
    { name: "openai", model: "text-embedding-3-small" },
    { name: "openai", dimensions: 256 },
    { name: "openai", base_url: "http://user:hunter2@127.0.0.1:1/v1", api_key: "hunter2" },
    { name: "openai", base_url: "http://127.0.0.1:2/v1" },
    { name: "local" },
  ].map((settings) => createEmbedder(settings).identity);
  expect(new Set(identities).size).toBe(6);
  expect(identities.join()).not.toContain("hunter2");
  expect(createEmbedder({ name: "openai", model: "text-embedding-3-large", api_key: KEY }).identity).toBe(
    identities[0],
  );
});

describe.each(["zeroentropy", "cohere", "voyage"])("the %s reranker", (name) => {
  test("scores in the order given, however many texts", async () => {
    using mock = mockProvider();
    const texts = [...Array(1000).fill("cake"), "retry", "retry delay"];
    const scores = await createReranker(mock.settings(name)).rerank("retry delay", texts, {});
    expect(scores).toEqual([...Array(1000).fill(0), 0.5, 1]);
  });

  test.each([[[0]], [[0, 0]], [[0, 2]]])("refuses a reply that scores %p of two texts", async (indexes) => {
    using mock = mockProvider();
    const list = indexes.map((index) => ({ index, relevance_score: 0.5 }));
    mock.intercept = () => Response.json({ results: list, data: list });
    await expect(createReranker(mock.settings(name)).rerank("q", ["a", "b"], {})).rejects.toThrow(
      /1 scores for 2|index/,
    );
  });
});

test("raw reranker scores are brought between 0 and 1", async () => {
  using mock = mockProvider();
  mock.intercept = () =>
    Response.json({ results: [4, -4].map((relevance_score, index) => ({ index, relevance_score })) });
  const scores = await createReranker(mock.settings("cohere")).rerank("q", ["a", "b"], {});
  expect(scores).toEqual([expect.closeTo(0.982, 3), expect.closeTo(0.018, 3)]);
});

describe("chat", () => {
  const chat = (settings) => Array.fromAsync(createLanguageModel(settings).complete({ system: "S", user: "U" }, {}));

  test.each(["openai", "ollama"])("%s streams its answer", async (name) => {
    using mock = mockProvider();
    mock.answer = "日本語 and\nmore";
    expect(await chat(mock.settings(name))).toEqual(["日本語", " an", "d\nm", "ore"]);
    expect(mock.requests[0].body.messages.map(({ role, content }) => role + content)).toEqual(["systemS", "userU"]);
  });

  test("a stream may be cut anywhere, even inside a character", async () => {
    using mock = mockProvider();
    mock.intercept = () =>
      new Response(async function* () {
        for (const byte of Buffer.from(openaiEvent("é🚀", "stop").replaceAll("\n", "\r\n"))) {
          yield Uint8Array.of(byte);
          await Bun.sleep(1);
        }
      });
    expect(await chat(mock.settings("openai"))).toEqual(["é🚀"]);
  });

  test.each([0, 2])("a server that cannot stream is understood (indent %d)", async (indent) => {
    using mock = mockProvider();
    mock.intercept = () => new Response(JSON.stringify({ choices: [{ message: { content: "whole" } }] }, null, indent));
    expect(await chat(mock.settings("openai"))).toEqual(["whole"]);
  });

  test.each([
    [[], "breaks off"],
    [['data: {"error":{"message":"out of memory"}}\n\n'], "out of memory"],
  ])("an answer that does not end well is an error", async (rest, message) => {
    using mock = mockProvider();
    mock.intercept = () => streamOf([openaiEvent("half"), ...rest]);
    await expect(chat(mock.settings("openai"))).rejects.toThrow(message);
    expect(mock.requests).toHaveLength(1);
  });

  test("a busy server is asked again", async () => {
    using mock = mockProvider();
    mock.answer = "yes";
    mock.intercept = () => (mock.requests.length === 1 ? failure(503, "loading") : undefined);
    expect(await chat(mock.settings("ollama"))).toEqual(["yes"]);
  });

  test("a model that Ollama lacks comes with the command that gets it", async () => {
    using mock = mockProvider();
    mock.intercept = () => Response.json({ error: "model not found" }, { status: 404 });
    await expect(chat(mock.settings("ollama", { model: "qwen3" }))).rejects.toThrow("`ollama pull qwen3`");
  });
});

test.each([
  ["0.0.0.0", "http://127.0.0.1:11434"],
  [":8080", "http://127.0.0.1:8080"],
  ["gpu-box", "http://gpu-box:11434"],
  ["gpu-box:80/llm", "http://gpu-box:80/llm"],
  ["[::1]", "http://[::1]:11434"],
  ["https://gpu-box/v1/", "https://gpu-box"],
])("OLLAMA_HOST %s means %s", (given, url) => {
  expect(ollamaUrl(given)).toBe(url);
});

test("Ollama is found through OLLAMA_HOST, and something else there is not taken for it", async () => {
  using mock = mockProvider();
  process.env.OLLAMA_HOST = mock.url("ollama").replace("http://", "");
  expect((await findOllama({ name: "ollama" })).models).toEqual(["nomic-embed-text:latest", "qwen3:4b"]);
  mock.intercept = () => new Response("<html>");
  expect(await findOllama({ name: "ollama" })).toBeNull();
});
