import { expect, test } from "bun:test";
import { createEmbedder } from "../../../src/models/index.ts";
import { useEnvironment } from "../environment.ts";
import { SHARED_CACHE } from "../shared-cache.ts";

useEnvironment(() => ({ XDG_CACHE_HOME: SHARED_CACHE }));

const embedder = createEmbedder({ name: "local" });
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

test("a question is nearest to the text that answers it, with no word shared", async () => {
  const query = await embedder.embedQuery("how do users sign in", {});
  const [login, cake] = await embedder.embedDocuments(["password authentication for accounts", "bake the cake"], {});
  expect(query.length).toBe(384);
  expect(dot(query, query)).toBeCloseTo(1, 5);
  expect(dot(query, login)).toBeGreaterThan(dot(query, cake) + 0.3);
});

test("a text's vector does not depend on its batch", async () => {
  const [alone] = await embedder.embedDocuments(["retry with backoff"], {});
  const [, together] = await embedder.embedDocuments(["a longer text ".repeat(30), "retry with backoff"], {});
  expect(together).toEqual(alone);
});

test("the tail of a text longer than the model's input counts", async () => {
  const head = "The committee approved the annual budget. ".repeat(80);
  const tail = "Penguins dive under the Antarctic ice for fish. ".repeat(20);
  const query = await embedder.embedQuery("penguins", {});
  const [without, withTail] = await embedder.embedDocuments([head, head + tail], {});
  expect(dot(query, withTail)).toBeGreaterThan(dot(query, without) + 0.1);
});

test("empty text, emoji and half a surrogate pair get vectors", async () => {
  const vectors = await embedder.embedDocuments(["", "🚀".repeat(500), "a\ud83d", "\0"], {});
  for (const vector of vectors) expect(dot(vector, vector)).toBeCloseTo(1, 5);
});

test("the event loop runs between texts, and an abort stops the batch", async () => {
  await embedder.embedQuery("load the model", {});
  const stop = new AbortController();
  setTimeout(() => stop.abort(new Error("stopped")), 0);
  await expect(embedder.embedDocuments(Array(500).fill("text"), { signal: stop.signal })).rejects.toThrow("stopped");
});
