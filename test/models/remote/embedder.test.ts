import { expect, test } from "bun:test";
import { createEmbedder } from "../../../src/models/index.ts";
import { remoteEmbedder } from "../../../src/models/remote/embedder.ts";
import { endpointOf } from "../../../src/models/remote/endpoint.ts";
import { postJson } from "../../../src/models/remote/http.ts";
import { IndexedVectors } from "../../../src/models/remote/replies.ts";
import { NO_PROVIDER_VARIABLES, useEnvironment } from "../environment.ts";
import { failure, mockProvider, mockVector } from "../mock-provider.ts";

useEnvironment(() => NO_PROVIDER_VARIABLES);

const texts = (count) => Array.from({ length: count }, (_, i) => `text ${i}`);
const embedderOn = (mock, more = {}) => createEmbedder(mock.settings("openai", { model: "small", ...more }));
const refusedAt = (vectors) => vectors.flatMap((vector, i) => (vector instanceof Float32Array ? [] : [i]));
const reply = (vectors) => ({ data: vectors.map((embedding, index) => ({ index, embedding })) });

test("a mistyped URL fails at once with the cause, and the next call tries again", async () => {
  using mock = mockProvider();
  const embedder = embedderOn(mock);
  mock.intercept = () => new Response("<html><title>Not Found</title></html>", { status: 404 });
  await expect(embedder.embedDocuments(texts(200), {})).rejects.toThrow(/404 \(Not Found\); check base_url/);
  expect(mock.requests).toHaveLength(1);
  mock.intercept = undefined;
  expect(refusedAt(await embedder.embedDocuments(texts(200), {}))).toEqual([]);
});

test.each(["ollama", "openai"])(
  "%s: a text refused as too long is sent in parts, and its tail counts",
  async (name) => {
    using mock = mockProvider();
    const long = `${"head ".repeat(8000)}${"🚀".repeat(3001)}${"tail ".repeat(2000)}`;
    const vectors = await createEmbedder(mock.settings(name, { dimensions: 256 })).embedDocuments(["a", long, "b"], {});
    expect(refusedAt(vectors)).toEqual([]);
    expect(vectors[1][Bun.hash.crc32("tail") % 256]).toBeGreaterThan(0.1);
    expect(mock.requests.flatMap((seen) => seen.texts).join()).not.toContain("\ufffd");
  },
);

test.each([
  ["500", () => failure(500, "unsupported value: NaN")],
  ["400", () => failure(400, "invalid input")],
  ["a firewall's 403", () => failure(403, "blocked")],
  [
    "null",
    (batch) =>
      Response.json(reply(batch.map((text) => (text === "text 70" ? Array(384).fill(null) : mockVector(text, 384))))),
  ],
  ["a bare NaN", () => new Response('{"data":[{"index":0,"embedding":[NaN]}]}')],
  [
    "a short vector",
    (batch) => Response.json(reply(batch.map((text) => mockVector(text, text === "text 70" ? 3 : 384)))),
  ],
])("one text that always draws %s is set aside, and the others are embedded", async (_, respond) => {
  using mock = mockProvider();
  mock.intercept = (seen) => (seen.texts.includes("text 70") ? respond(seen.texts) : undefined);
  const embedder = embedderOn(mock);
  const vectors = await embedder.embedDocuments(texts(128), {});
  expect([vectors.length, refusedAt(vectors)]).toEqual([128, [70]]);
  await embedder.embedDocuments(texts(64), {});
  expect(mock.requests.at(-1).texts).toHaveLength(64);
});

test.each([
  [() => failure(500, "down"), "answered 500 (down)"],
  [() => failure(400, "unknown model"), "answered 400 (unknown model)"],
  [() => failure(429, "insufficient_quota"), "billing"],
  [() => new Response("<html>Sign in</html>"), "not this API's JSON"],
  [() => Response.json({ error: "no model is loaded" }), "no model is loaded"],
  [() => Response.json(reply([])), "0 vectors for 1 texts"],
  [(seen) => Response.json(reply(seen.texts.map(() => [null, 1]))), "not all numbers"],
  [(seen) => Response.json({ data: seen.texts.map(() => ({ index: 1, embedding: [1] })) }), "data.index"],
])("a fault of every call blames no text (%#)", async (respond, message) => {
  using mock = mockProvider();
  mock.intercept = respond;
  await expect(embedderOn(mock).embedDocuments(texts(200), {})).rejects.toThrow(message);
  expect(mock.requests.length).toBeLessThanOrEqual(5);
});

test("an outage that begins while a text is being sought blames no text", async () => {
  using mock = mockProvider();
  mock.intercept = () => (mock.requests.length === 2 ? undefined : failure(400, "model unloaded"));
  await expect(embedderOn(mock).embedDocuments(texts(8), {})).rejects.toThrow("model unloaded");
});

test("a size other than the configured one is an error that names both", async () => {
  using mock = mockProvider();
  await expect(embedderOn(mock, { dimensions: 1280 }).embedDocuments(texts(2), {})).rejects.toThrow(
    "384 dimensions instead of 1280",
  );
});

test("a passing fault is tried again", async () => {
  using mock = mockProvider();
  mock.intercept = () => (mock.requests.length <= 2 ? failure(503, "busy") : undefined);
  expect(refusedAt(await embedderOn(mock).embedDocuments(texts(5), {}))).toEqual([]);
  expect(mock.requests.map((seen) => seen.texts.length)).toEqual([5, 5, 5]);
});

test("Retry-After holds back every parallel call, and nothing is embedded twice", async () => {
  using mock = mockProvider();
  const { promise: allArrived, resolve } = Promise.withResolvers();
  let limitedAt;
  mock.intercept = async () => {
    const number = mock.requests.length;
    if (number === 5) resolve();
    if (number === 1 || number > 5) return;
    await allArrived;
    limitedAt ??= Date.now();
    if (number === 2) return failure(429, "slow down", { "retry-after": "1" });
    await Bun.sleep(400);
  };
  expect(refusedAt(await embedderOn(mock).embedDocuments(texts(64 * 9), {}))).toEqual([]);
  expect(mock.requests).toHaveLength(10);
  for (const seen of mock.requests.slice(5)) expect(seen.at).toBeGreaterThanOrEqual(limitedAt + 1000);
  expect(mock.mostInFlight).toBe(4);
});

test("a query does not wait out a rate limit, and the next one is not even sent", async () => {
  using mock = mockProvider();
  mock.intercept = () => failure(429, "slow down", { "retry-after": new Date(Date.now() + 600_000).toUTCString() });
  const embedder = embedderOn(mock);
  await expect(embedder.embedQuery("q", {})).rejects.toThrow("429 (slow down)");
  await expect(embedder.embedQuery("q", {})).rejects.toThrow("asked for no requests");
  expect(mock.requests).toHaveLength(1);
});

test.each([
  ["refuses more", () => failure(400, "batch size should not be larger than 10")],
  ["answers 413", () => failure(413, "")],
  ["drops the rest", (batch) => Response.json(reply(batch.slice(0, 10).map((text) => mockVector(text, 384))))],
])("the batch shrinks, and stays small, for a server that takes ten texts and %s", async (_, respond) => {
  using mock = mockProvider();
  mock.intercept = (seen) => (seen.texts.length > 10 ? respond(seen.texts) : undefined);
  const vectors = await embedderOn(mock).embedDocuments(texts(256), {});
  expect([vectors.length, refusedAt(vectors)]).toEqual([256, []]);
  expect(mock.requests.map((seen) => seen.texts.length).filter((count) => count > 10)).toEqual([64, 32, 16]);
});

test("a batch stays within the provider's limit in tokens", async () => {
  using mock = mockProvider();
  await createEmbedder(mock.settings("voyage")).embedDocuments(Array(20).fill("word ".repeat(6000)), {});
  expect(mock.requests.map((seen) => seen.texts.length)).toEqual([4, 4, 4, 4, 4]);
});

test.each(["openai", "zeroentropy"])("%s: an abort ends a request, and a wait between requests", async (name) => {
  for (const respond of [() => new Promise(() => {}), () => failure(429, "", { "retry-after": "140" })]) {
    using mock = mockProvider();
    const stop = new AbortController();
    mock.intercept = () => {
      setTimeout(() => stop.abort(new Error("stopped")), 50);
      return respond();
    };
    await expect(createEmbedder(mock.settings(name)).embedDocuments(["a"], { signal: stop.signal })).rejects.toThrow(
      "stopped",
    );
  }
});

test("a silent server times out", async () => {
  using mock = mockProvider();
  mock.intercept = () => new Promise(() => {});
  const endpoint = endpointOf({ title: "Mock", defaultUrl: mock.origin }, "embedding", mock.settings("openai"));
  const embedder = remoteEmbedder({
    endpoint,
    limits: { texts: 8, bytes: 1000 },
    concurrency: 2,
    timeoutMs: 50,
    request: (input, _, call) => postJson(endpoint, "/embeddings", { input }, IndexedVectors, call),
  });
  await expect(embedder.embed(texts(8), "document", {})).rejects.toThrow("was silent for 0.05 s");
});

test("a server that was never there is not waited for, and one that went away is", async () => {
  using mock = mockProvider();
  const [known, unknown] = [embedderOn(mock), embedderOn(mock)];
  await known.embedQuery("q", {});
  mock[Symbol.dispose]();
  const fault = (kind) => ({ kind, message: expect.stringContaining("Cannot reach") });
  await expect(known.embedQuery("q", {})).rejects.toMatchObject(fault("passing"));
  await expect(unknown.embedDocuments(texts(9), {})).rejects.toMatchObject(fault("fatal"));
});
