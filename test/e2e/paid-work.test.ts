import { expect, test } from "bun:test";
import { failure, KEY, mockProvider } from "../models/mock-provider.ts";
import { eventually } from "../support/machine.ts";
import { numbered, project } from "../support/project.ts";

/** Voyage takes 32 texts a request. */
function withVoyage(mock, count) {
  const files = numbered(
    count,
    (i) => `${i}.txt`,
    (i) => `Note number ${i}.\n`,
  );
  const env = { PROBE_EMBEDDING_PROVIDER: "voyage", PROBE_EMBEDDING_BASE_URL: mock.url("voyage"), VOYAGE_API_KEY: KEY };
  const p = project(files, { env });
  return Object.assign(p, { saved: async () => count - (await p.json(["status"])).pending_embeddings });
}

const never = () => new Promise(() => {});
const isQuery = ({ body }) => body.input_type === "query";

test("what was embedded before a rate limit ends the run is saved, and not sent again", async () => {
  using mock = mockProvider();
  mock.intercept = () => (mock.requests.length > 6 ? failure(429, "slow down", { "retry-after": "3600" }) : undefined);
  const p = withVoyage(mock, 400);
  expect(await p.run(["index"])).toMatchObject({ code: 1, stderr: expect.stringContaining("rate limit") });
  expect(await p.saved()).toBe(192);
  mock.intercept = undefined;
  expect(await p.json(["index"])).toMatchObject({ chunks_embedded: 208, pending_embeddings: 0 });
});

test("replies on their way when another request fails are waited for", async () => {
  using mock = mockProvider();
  mock.intercept = () => (mock.requests.length === 5 ? failure(402, "no credit") : Bun.sleep(200));
  const p = withVoyage(mock, 400);
  expect((await p.run(["index"])).code).toBe(1);
  expect([await p.saved(), mock.requests.length]).toEqual([128, 5]);
});

test("a reply that arrives just after Ctrl-C is saved, and nothing more is sent", async () => {
  using mock = mockProvider();
  const { promise: interrupted, resolve } = Promise.withResolvers();
  mock.intercept = () => (mock.requests.length === 1 ? undefined : mock.requests.length < 4 ? interrupted : never());
  const p = withVoyage(mock, 400);
  await using child = p.spawn(["index"]);
  await eventually(() => mock.requests.length === 5);
  child.kill("SIGINT");
  await Bun.sleep(150);
  resolve();
  expect([await child.exited, await p.saved(), mock.requests.length]).toEqual([130, 96, 5]);
});

test("a search that runs out of time uses what arrived, and the next one does not pay for the same wait", async () => {
  using mock = mockProvider();
  mock.intercept = (seen) => (isQuery(seen) || mock.requests.length <= 3 ? undefined : never());
  const p = withVoyage(mock, 100);
  const search = () => p.json(["search", "note", "--mode", "vector"]);
  const partial = { pending_embeddings: 36, warnings: [expect.stringContaining("Only keywords can find 36")] };
  expect(await search()).toMatchObject({ pending_embeddings: 36 });
  mock.requests.length = 0;
  expect(await search()).toMatchObject(partial);
  expect(mock.requests.map(isQuery)).toEqual([true]);
});
