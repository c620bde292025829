import { Database } from "bun:sqlite";
import { describe, expect, test } from "bun:test";
import { join } from "node:path";
import { tinyModel } from "../models/local/tiny-model.ts";
import { project } from "../support/project.ts";

const TABLE = { "[CLS]": [4, 0, 0, 0], "[SEP]": [0, 2, 0, 0], "[UNK]": [0, 0, 0, 0], cat: [0, 0, 1, 0] };
const FLOAT16 = 10;

async function withModel(model, files, { name = "model", env = {} } = {}) {
  const p = project(files, { env: { PROBE_EMBEDDING_MODEL: `~/${name}`, ...env } });
  for (const [file, data] of Object.entries(model)) await Bun.write(join(p.home, name, file), data);
  return p;
}

async function onlyVector(p) {
  await p.json(["index"]);
  using db = new Database(p.path(".probe/probe.db"));
  return [...new Int8Array(db.query("SELECT vector FROM vectors").get().vector)];
}

describe.each([
  ["the native runtime", {}],
  ["WebAssembly", { PROBE_ONNX_NATIVE: "0" }],
])("under %s", (_, env) => {
  const modules = JSON.stringify([{ type: "sentence_transformers.models.StaticEmbedding" }]);
  test.each([
    ["a decoder gives its last token's vector", tinyModel(TABLE, undefined, { kind: "decoder" }), [0, 127, 0, 0]],
    [
      "a static model gets no special or unknown tokens",
      { ...tinyModel({ ...TABLE, "[UNK]": [0, 0, 0, 9] }, "embeddings", { kind: "static" }), "modules.json": modules },
      [0, 0, 127, 0],
    ],
    ["weights may lie beside the graph", tinyModel(TABLE, undefined, { weights: "model.onnx_data" }), [127, 64, 32, 0]],
  ])("%s", async (_, model, expected) => {
    expect(await onlyVector(await withModel(model, { "a.txt": "cat" }, { env }))).toEqual(expected);
  });

  test.each([
    [{ kind: "vision" }, '"pixel_values"'],
    [{ kind: "decoder", pastType: FLOAT16 }, "cannot be run"],
  ])("a model that cannot be run is refused by name, before indexing: %j", async (options, cause) => {
    const p = await withModel(tinyModel(TABLE, undefined, options), { "a.txt": "cat" }, { name: "odd-one", env });
    const { code, stderr } = await p.run(["index"]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(new RegExp(`odd-one.*${cause}`))]);
    expect((await p.json(["status"])).total_files).toBe(0);
  });
});

test.each([
  ["a cased model sees code as written", "model", false, [0, 127, 0]],
  ["so does one named for code", "tiny-code", true, [0, 127, 0]],
  ["an uncased model of prose sees words", "sentence-encoder", true, [0, 0, 127]],
])("%s", async (_, name, uncased, expected) => {
  const none = [0, 0, 0];
  const table = { "[CLS]": none, "[SEP]": none, "[UNK]": none, "=": [0, 1, 0], header: [0, 0, 1] };
  const p = await withModel(tinyModel(table, undefined, { uncased }), { "a.py": "parseHeader = 1\n" }, { name });
  expect(await onlyVector(p)).toEqual(expected);
  const { results } = await p.json(["search", "parseHeader = 2", "--mode", "vector", "--explain"]);
  expect(results[0].explain.meaning).toBeGreaterThan(0.7);
});
