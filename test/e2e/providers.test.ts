import { expect, test } from "bun:test";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { tinyModel } from "../models/local/tiny-model.ts";
import { failure, KEY, mockProvider } from "../models/mock-provider.ts";
import { project } from "../support/project.ts";

const notes = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`notes/${i}.txt`, `Note number ${i} on gardening.\n`]));
const FILES = { ...notes(3), "retry.md": "# Retry\n\nUploads are retried with a growing delay.\n" };

const via = (mock, name, role = "EMBEDDING") => ({
  [`PROBE_${role}_PROVIDER`]: name,
  [`PROBE_${role}_BASE_URL`]: mock.url(name),
  [`${name.toUpperCase()}_API_KEY`]: KEY,
});
const counts = async (probe) => {
  const status = await probe.json(["status"]);
  return { pending: status.pending_embeddings, failed: status.failed_embeddings };
};
const firstHit = (reply) => [reply.results[0]?.file, reply.warnings];

test.each([
  ["zeroentropy", "cohere"],
  ["openai", "voyage"],
  ["cohere", "zeroentropy"],
  ["voyage", "cohere"],
  ["ollama", "voyage"],
])("%s embeds and %s reranks", async (embedder, reranker) => {
  using mock = mockProvider();
  const probe = project(FILES, { env: { ...via(mock, embedder), ...via(mock, reranker, "RERANKER"), DEBUG: "true" } });
  expect(firstHit(await probe.json(["search", "uploads retried with growing delay", "--mode", "vector"]))).toEqual([
    "retry.md",
    [],
  ]);
  expect(mock.requests.map(({ path }) => path.split("/")[1])).toEqual([embedder, embedder, reranker]);
});

test.each([
  ["zeroentropy", "zembed-1", "zerank-2"],
  ["cohere", "embed-v4.0", "rerank-v3.5"],
])("the Python tool's file for %s works unchanged", async (name, embedder, reranker) => {
  using mock = mockProvider();
  const config = `providers:\n  embedding:\n    dimensions: 1280\n    model: ${embedder}\n    name: ${name}\n  reranker:\n    model: ${reranker}\n    name: ${name}\n`;
  const env = {
    PROBE_EMBEDDING_BASE_URL: mock.url(name),
    PROBE_RERANKER_BASE_URL: mock.url(name),
    [`${name.toUpperCase()}_API_KEY`]: KEY,
  };
  const probe = project({ ...FILES, ".probe/config.yaml": config }, { env });
  expect(firstHit(await probe.json(["search", "uploads retried"]))).toEqual(["retry.md", []]);
  expect(mock.requests.map(({ body }) => body.model)).toEqual([embedder, embedder, reranker]);
});

test("when every call answers 404, index fails, search answers by keyword, the next run retries, and the key shows nowhere", async () => {
  using mock = mockProvider();
  mock.intercept = (seen) => failure(404, `no route for ${seen.headers.get("authorization")}`);
  const probe = project(FILES, { env: { ...via(mock, "openai"), PROBE_VERBOSE: "1" } });
  const runs = [];
  for (const args of [["index"], ["search", "uploads", "--json"], ["status"], ["config"]])
    runs.push(await probe.run(args));
  expect([runs[0].code, runs[0].stderr]).toEqual([1, expect.stringContaining("answered 404")]);
  expect(firstHit(JSON.parse(runs[1].stdout))).toEqual(["retry.md", [expect.stringContaining("answered 404")]]);
  const stored = readdirSync(probe.path(".probe")).map((file) =>
    readFileSync(probe.path(join(".probe", file)), "latin1"),
  );
  expect(JSON.stringify(runs) + stored.join()).not.toContain(KEY);
  expect(await counts(probe)).toEqual({ pending: 4, failed: 0 });
  mock.intercept = undefined;
  await probe.json(["index"]);
  expect(await counts(probe)).toEqual({ pending: 0, failed: 0 });
});

test("a change of model is said, with or without a change of size, and going back embeds nothing", async () => {
  using mock = mockProvider();
  const probe = project(FILES, { env: via(mock, "openai") });
  const search = async (model) => {
    mock.requests.length = 0;
    const reply = await probe.json(["search", "uploads retried", "--mode", "vector"], {
      env: { PROBE_EMBEDDING_MODEL: model },
    });
    return [...firstHit(reply), mock.requests.flatMap((seen) => seen.texts).length - 1];
  };
  const said = expect.arrayContaining([expect.stringContaining("model changed")]);
  await search("first");
  expect(await search("same-size")).toEqual(["retry.md", said, 4]);
  expect(await search("text-embedding-3-large")).toEqual(["retry.md", said, 4]);
  expect(await search("first")).toEqual(["retry.md", said, 0]);
});

test("indexing gets through a rate limit, a small batch limit, a long text and a text that always fails", async () => {
  using mock = mockProvider();
  mock.intercept = ({ texts }) => {
    if (mock.requests.length === 2) return failure(429, "slow down", { "retry-after": "1" });
    if (texts.length > 10) return failure(400, "at most 10 inputs");
    if (texts.some((text) => text.length > 400)) return failure(400, "the input length exceeds the context length");
    if (texts.some((text) => text.includes("poison"))) return failure(500, "unsupported value: NaN");
  };
  const files = { ...notes(40), "long.txt": "A long line of words. ".repeat(35), "bad.txt": "poison" };
  const probe = project(files, { env: via(mock, "ollama") });
  await probe.run(["index"]);
  expect(await counts(probe)).toEqual({ pending: 0, failed: 1 });
  expect(await probe.find("poison")).toEqual(["bad.txt"]);
});

test("a silent embedder and a failing reranker leave a search its keywords, with warnings", async () => {
  using mock = mockProvider();
  mock.intercept = ({ path }) => (path.endsWith("rerank") ? failure(500, "down") : new Promise(() => {}));
  const probe = project(FILES, { env: { ...via(mock, "openai"), ...via(mock, "cohere", "RERANKER") } });
  const [file, warnings] = firstHit(await probe.json(["search", "uploads"]));
  expect([file, warnings.join()]).toEqual(["retry.md", expect.stringMatching(/keyword only.*Not reranked.*down/)]);
});

test("a key in the environment picks no provider, and a cloned repository's file redirects nothing", async () => {
  using mock = mockProvider();
  const config = `providers:\n  embedding: { name: openai, base_url: "${mock.url("openai")}" }\n`;
  const env = { OPENAI_API_KEY: KEY, OPENAI_BASE_URL: mock.url("openai") };
  const probe = project({ ...FILES, ".probe/config.yaml": config }, { env, git: true });
  const [file, warnings] = firstHit(await probe.json(["search", "uploads"]));
  expect([file, warnings.join(), mock.requests]).toEqual(["retry.md", expect.stringContaining("is ignored"), []]);
});

test("calls go through HTTP_PROXY, unless NO_PROXY says otherwise", async () => {
  using mock = mockProvider();
  using proxy = mockProvider();
  const env = { ...via(mock, "zeroentropy"), HTTP_PROXY: proxy.origin };
  await project(FILES, { env }).json(["index"]);
  expect([proxy.requests.length, mock.requests.length]).toEqual([1, 0]);
  await project(FILES, { env: { ...env, NO_PROXY: "127.0.0.1" } }).json(["index"]);
  expect([proxy.requests.length, mock.requests.length]).toEqual([1, 1]);
});

test.skipIf(!Bun.which("openssl"))(
  "a private certificate is refused with the cure, which works, also through HTTPS_PROXY",
  async () => {
    const probe = project(FILES);
    const [key, cert] = ["key.pem", "cert.pem"].map((file) => join(probe.home, file));
    const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    Bun.spawnSync(["openssl", ...request.split(" "), "-keyout", key, "-out", cert]);
    using mock = mockProvider({ tls: { key: Bun.file(key), cert: Bun.file(cert) } });
    const env = via(mock, "openai");
    expect(await probe.run(["index"], { env })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("NODE_EXTRA_CA_CERTS"),
    });

    let tunnels = 0;
    const proxy = createServer((client) => {
      client
        .on("error", () => {})
        .once("data", () => {
          tunnels++;
          const server = connect(Number(new URL(mock.origin).port), "127.0.0.1").on("error", () => {});
          client.write("HTTP/1.1 200 OK\r\n\r\n");
          client.pipe(server).pipe(client);
        });
    });
    await once(proxy.listen(0, "127.0.0.1").unref(), "listening");
    await probe.json(["index"], {
      env: { ...env, NODE_EXTRA_CA_CERTS: cert, HTTPS_PROXY: `http://127.0.0.1:${proxy.address().port}` },
    });
    proxy.close();
    expect([tunnels, mock.requests.length]).toEqual([1, 1]);
  },
);

test("a model in a folder embeds and reranks", async () => {
  const special = (row) => ({ "[CLS]": row, "[SEP]": row, "[UNK]": row });
  const probe = project({ "a.txt": "cat", "b.txt": "car" });
  const models = {
    embedder: tinyModel({ ...special([0, 0, 0.1]), cat: [1, 0, 0], kitten: [1, 0, 0], car: [0, 1, 0] }),
    reranker: tinyModel({ ...special([0]), cat: [-9], car: [9] }, "logits"),
  };
  for (const [name, files] of Object.entries(models)) {
    for (const [file, data] of Object.entries(files)) await Bun.write(join(probe.home, name, file), data);
  }
  const env = {
    PROBE_EMBEDDING_MODEL: "~/embedder",
    PROBE_RERANKER_PROVIDER: "local",
    PROBE_RERANKER_MODEL: "~/reranker",
  };
  const hits = async (...args) => (await probe.json(["search", "kitten", "--explain", ...args], { env })).results;
  const [plain, reranked] = [await hits("--no-rerank"), await hits()];
  expect(plain.map(({ file, explain }) => [file, explain.reranker])).toEqual([
    ["a.txt", undefined],
    ["b.txt", undefined],
  ]);
  expect(reranked.map(({ explain }) => explain.reranker)).toEqual([0.095, 0.905]);
  expect(reranked[0].score).toBeLessThan(plain[0].score);
  expect(reranked[1].score).toBeGreaterThan(plain[1].score);
});
