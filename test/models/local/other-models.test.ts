import { afterAll, describe, expect, test } from "bun:test";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createEmbedder, createReranker } from "../../../src/models/index.ts";
import { unitVector } from "../../../src/models/vector.ts";
import { writeAtomically } from "../../../src/runtime/atomic-write.ts";
import { NO_PROVIDER_VARIABLES, useEnvironment } from "../environment.ts";
import { tinyModel } from "./tiny-model.ts";

const scratch = mkdtempSync(join(tmpdir(), "probe-models-"));
afterAll(() => rmSync(scratch, { recursive: true }));
useEnvironment(() => ({ ...NO_PROVIDER_VARIABLES, XDG_CACHE_HOME: mkdtempSync(join(scratch, "cache-")) }));

const TABLE = {
  "[CLS]": [1, 0, 0],
  "[SEP]": [0, 1, 0],
  "[UNK]": [0, 0, 0],
  a: [0, 0, 2],
  query: [5, 0, 0],
  passage: [0, 7, 0],
};
const MODEL = tinyModel(TABLE);
const near = (values) => Array.from(unitVector(values), (value) => expect.closeTo(value, 5));

function folderOf(files, name = "model") {
  const folder = join(mkdtempSync(join(scratch, "folder-")), name);
  for (const [file, data] of Object.entries(files)) {
    writeAtomically(
      join(folder, file),
      typeof data === "string" || data instanceof Uint8Array ? data : JSON.stringify(data),
    );
  }
  return folder;
}

const embed = async (model, text = "a a", more = {}) => [
  ...(await createEmbedder({ name: "local", model, ...more }).embedQuery(text, {})),
];

describe("a model in a folder", () => {
  test.each([
    [{ pooling_mode_mean_tokens: true }, [1, 1, 4]],
    [{ pooling_mode_cls_token: true, pooling_mode_mean_tokens: false }, [1, 0, 0]],
    [{ pooling_mode_max_tokens: true }, [1, 1, 2]],
    [{ pooling_mode: "lasttoken" }, [0, 1, 0]],
  ])("is pooled as it says: %j", async (pooling, expected) => {
    expect(await embed(folderOf({ ...MODEL, "1_Pooling/config.json": pooling }))).toEqual(near(expected));
  });

  test.each([
    [
      "its own",
      { "config_sentence_transformers.json": { prompts: { query: "query: ", passage: "passage: " } } },
      "model",
    ],
    ["its family's", {}, "e5-small-v2"],
  ])("gets %s prefixes", async (_, files, name) => {
    const model = folderOf({ ...MODEL, ...files }, name);
    expect(await embed(model, "a")).toEqual(near([6, 1, 2]));
    const [document] = await createEmbedder({ name: "local", model }).embedDocuments(["a"], {});
    expect([...document]).toEqual(near([1, 8, 2]));
  });

  test("reads a long text in even windows, each with the prefix", async () => {
    const model = folderOf({ ...MODEL, "config.json": { max_position_embeddings: 10 } }, "e5-small");
    expect(await embed(model, "a ".repeat(9))).toEqual(near([6, 1, 6]));
  });

  test("is cut to fewer dimensions, but cannot give more", async () => {
    expect(await embed(folderOf(MODEL), "a", { dimensions: 2 })).toEqual(near([1, 1]));
    await expect(embed(folderOf(MODEL), "a", { dimensions: 4 })).rejects.toThrow("has only 3 dimensions");
  });

  test("has a new identity when its file is replaced", () => {
    const model = folderOf(MODEL);
    const before = createEmbedder({ name: "local", model }).identity;
    writeAtomically(join(model, "onnx/model.onnx"), tinyModel({ ...TABLE, b: [1, 1, 1] })["onnx/model.onnx"]);
    expect(createEmbedder({ name: "local", model }).identity).not.toBe(before);
  });

  test.each([
    [{ "config.json": "{}" }, "holds no model.onnx"],
    [{ "model.onnx": "x" }, "holds no tokenizer.json"],
    [{ ...MODEL, "onnx/model.onnx": "not a model" }, "Cannot load the model"],
    [{ ...MODEL, "config.json": "{" }, "config.json is malformed"],
    [{ ...MODEL, "modules.json": [{ type: "sentence_transformers.models.Dense" }] }, "lacks its Dense layer"],
    [tinyModel(TABLE, "logits"), "not an embedding model"],
  ])("says what is wrong with it (%#)", async (files, message) => {
    await expect(embed(folderOf(files))).rejects.toThrow(message);
  });
});

describe("the local reranker", () => {
  const rerank = (files, texts) => createReranker({ name: "local", model: folderOf(files) }).rerank("good", texts, {});
  const files = tinyModel({ "[CLS]": [0], "[SEP]": [0], "[UNK]": [0], good: [1], bad: [-1] }, "logits");

  test("scores each pair from 0 to 1, within the model's input", async () => {
    const scores = await rerank({ ...files, "config.json": { max_position_embeddings: 8 } }, [
      "bad",
      "good",
      "bad ".repeat(50),
    ]);
    expect(scores).toEqual([0.5, expect.closeTo(0.622, 3), expect.closeTo(0.378, 3)]);
  });

  test("refuses an embedding model", async () => {
    await expect(rerank(MODEL, ["a"])).rejects.toThrow("to a cross-encoder");
  });
});

describe("the hub", () => {
  function mockHub(respond) {
    const requests = [];
    const server = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch(request) {
        requests.push({ headers: new Headers(request.headers) });
        const reply = respond(request.url.split("/resolve/main/")[1]);
        return reply instanceof Response ? reply : new Response(reply, { status: reply ? 200 : 404 });
      },
    });
    process.env.HF_ENDPOINT = server.url.href;
    return { requests, url: server.url.href, [Symbol.dispose]: () => void server.stop(true) };
  }
  const cachedFiles = () =>
    readdirSync(process.env.XDG_CACHE_HOME, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());

  test("is asked once, with progress, and never again", async () => {
    using hub = mockHub((file) => MODEL[file]);
    const progress = [];
    await createEmbedder({ name: "local", model: "owner/tiny" }).download({ progress: (step) => progress.push(step) });
    const size = MODEL["onnx/model.onnx"].length;
    expect(progress).toContainEqual({ label: "Downloading owner/tiny", done: size, total: size, unit: "bytes" });
    hub.requests.length = 0;
    expect(await embed("owner/tiny")).toEqual(near([1, 1, 4]));
    expect(hub.requests).toEqual([]);
  });

  test("is asked for the files of weights that the graph names", async () => {
    const files = tinyModel(TABLE, undefined, { weights: "model.onnx_data_1" });
    using _hub = mockHub((file) => files[file]);
    expect(await embed("owner/tiny")).toEqual(near([1, 1, 4]));
  });

  test("gets HF_TOKEN, and the storage that it redirects to does not", async () => {
    process.env.HF_TOKEN = "hf_test";
    using storage = mockHub((file) => MODEL[file]);
    using hub = mockHub((file) => Response.redirect(`${storage.url}resolve/main/${file}`));
    await embed("owner/tiny");
    const tokens = ({ requests }) => [...new Set(requests.map((request) => request.headers.get("authorization")))];
    expect([tokens(hub), tokens(storage)]).toEqual([["Bearer hf_test"], [null]]);
  });

  test("a default model with the wrong checksum is not kept", async () => {
    using _hub = mockHub(() => "something else");
    await expect(embed(undefined)).rejects.toThrow("checksum");
    expect(cachedFiles()).toEqual([]);
  });

  test("an interrupted download leaves nothing, and the next use starts again", async () => {
    const endless = () => new Response(new ReadableStream({ start: (stream) => stream.enqueue(new Uint8Array(9)) }));
    const stop = new AbortController();
    using _hub = mockHub((file) => (stop.signal.aborted ? MODEL[file] : endless()));
    const embedder = createEmbedder({ name: "local", model: "owner/tiny" });
    await expect(
      embedder.download({ signal: stop.signal, progress: () => stop.abort(new Error("stopped")) }),
    ).rejects.toThrow("stopped");
    expect(cachedFiles()).toEqual([]);
    expect(await embedder.embedQuery("a", {})).toHaveLength(3);
  });

  test.each([
    [404, "no ONNX file for owner/tiny"],
    [401, "set HF_TOKEN"],
    [503, "answered 503; check the connection"],
  ])("answering %d is an error with the cure, which is not remembered", async (status, message) => {
    let failing = true;
    using _hub = mockHub((file) => (failing ? new Response("", { status }) : MODEL[file]));
    const embedder = createEmbedder({ name: "local", model: "owner/tiny" });
    await expect(embedder.embedQuery("a", {})).rejects.toThrow(message);
    failing = false;
    expect(await embedder.embedQuery("a", {})).toHaveLength(3);
  });
});
