import { expect, test } from "bun:test";
import { chunkRange, fileOf } from "../../src/store/chunk-id.ts";
import { insertChunks, packChunk } from "../../src/store/chunks.ts";
import { saveEmbeddings, unlinkVectors } from "../../src/store/embeddings.ts";
import { Store } from "../../src/store/store.ts";
import { clearStore } from "../../src/store/upkeep.ts";
import { sqliteVectorIndex } from "../../src/store/vector-index.ts";
import { project } from "../support/project.ts";

const MODEL = "test";
const LABELS = { line: 1, offset: 0, page: null, symbol: null, header_path: null, defines: null, context: null };

/** Unrelated for two seeds. 100 dimensions leave the last word of bits part empty. */
const vectorOf = (seed) =>
  Float32Array.from({ length: 100 }, (_, i) => Bun.hash.xxHash32(`${seed} ${i}`) / 2 ** 31 - 1);

function add(store, file, key = file) {
  store.write(() => insertChunks(store, file, [packChunk("", LABELS, "", key)]));
  saveEmbeddings(store, MODEL, [{ id: chunkRange(file)[0], key, vector: vectorOf(key) }]);
}

/** A writer, and another connection's search for the file nearest to a seed's vector. */
function twoConnections(files) {
  const path = project().path("probe.db");
  const [writer, reader] = [new Store(path), new Store(path)];
  for (let file = 1; file <= files; file++) add(writer, file);
  const nearest = (seed, scope = null) =>
    [...sqliteVectorIndex(reader, MODEL).nearest(vectorOf(seed), scope, 1).keys()].map(fileOf)[0];
  return { writer, nearest };
}

test("each vector is its own nearest, among many more than the shortlist holds", () => {
  const { nearest } = twoConnections(500);
  const files = Array.from({ length: 500 }, (_, i) => i + 1);
  expect(files.map((file) => nearest(file))).toEqual(files);
});

test("a scope applies before the shortlist is cut, and does not outlast its search", () => {
  const { nearest } = twoConnections(300);
  expect([nearest(5, new Set([250])), nearest(5), nearest(5, new Set())]).toEqual([250, 5, undefined]);
});

test("what another process adds, removes or clears shows in the next search", () => {
  const { writer, nearest } = twoConnections(200);
  expect(nearest(201)).not.toBe(201);
  add(writer, 201);
  expect(nearest(201)).toBe(201);

  const others = new Set([100, 101]);
  unlinkVectors(writer, 100);
  expect(nearest(100, others)).toBe(101);

  clearStore(writer);
  expect(writer.db.query("SELECT * FROM blocks").all()).toEqual([]);
  for (let file = 1; file <= 200; file++) add(writer, file, file + 1000);
  expect(nearest(1007)).toBe(7);
});
