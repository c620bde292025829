import { describe, expect, test } from "bun:test";
import { createEmbedder } from "../../../src/models/index.ts";
import { endpointOf } from "../../../src/models/remote/endpoint.ts";
import { NO_PROVIDER_VARIABLES, useEnvironment } from "../environment.ts";
import { failure, KEY, mockProvider } from "../mock-provider.ts";

useEnvironment(() => NO_PROVIDER_VARIABLES);

/** All that a stack trace or a log could show of the failure. */
const errorOf = (settings) =>
  createEmbedder(settings)
    .embedDocuments(Array(200).fill("text"), {})
    .then(
      () => "no error",
      (error) => [error.stack, error.message, JSON.stringify(error), error.cause].join("\n"),
    );

describe.each(["zeroentropy", "openai", "cohere", "voyage"])("%s", (name) => {
  const variable = `${name.toUpperCase()}_API_KEY`;

  test("takes its key from the environment, without the line break that came with it", async () => {
    using mock = mockProvider();
    process.env[variable] = `${KEY}\n`;
    await createEmbedder({ name, base_url: mock.url(name) }).embedQuery("q", {});
    expect(mock.requests[0].headers.get("authorization")).toBe(`Bearer ${KEY}`);
  });

  test("a wrong key fails at once, by the variable's name and not its value", async () => {
    using mock = mockProvider();
    process.env[variable] = "sk-wrong-0123456789";
    const error = await errorOf({ name, base_url: mock.url(name) });
    expect(error).toContain(`refused the API key (401); check ${variable}`);
    expect(error).not.toContain("0123456789");
    expect(mock.requests).toHaveLength(1);
  });

  test("the vendor's own address is not called without a key", () => {
    const service = { title: name, defaultUrl: "https://vendor.invalid" };
    expect(() => endpointOf(service, "embedding", { name })).toThrow(`needs an API key; set ${variable}`);
  });

  test("a key that the server echoes, whole or in part, is hidden", async () => {
    using mock = mockProvider();
    mock.intercept = () => failure(400, `bad: "Bearer ${KEY}", ${KEY.slice(0, 12)}**** ?k=${KEY}&\u001b[2J`);
    const error = await errorOf(mock.settings(name));
    expect(error).toContain('bad: "Bearer ***", ***');
    expect(error).not.toContain(KEY.slice(0, 12));
    expect(error).not.toContain("\u001b");
  });

  test("a redirect is not followed", async () => {
    using mock = mockProvider();
    using elsewhere = mockProvider();
    mock.intercept = (seen) => Response.redirect(elsewhere.origin + seen.path, 307);
    expect(await errorOf(mock.settings(name))).toContain(`redirects to ${elsewhere.origin}`);
    expect(elsewhere.requests).toEqual([]);
  });
});

test("a server of one's own needs no key, and gets no other provider's", async () => {
  using mock = mockProvider();
  process.env.COHERE_API_KEY = KEY;
  expect(await errorOf({ name: "openai", base_url: mock.url("openai") })).toContain("set OPENAI_API_KEY");
  expect(mock.requests[0].headers.has("authorization")).toBe(false);
});

test("a key that cannot be sent is not quoted", async () => {
  using mock = mockProvider();
  const error = await errorOf(mock.settings("openai", { api_key: `${KEY}\nsecond line` }));
  expect(error).toContain("providers.embedding.api_key in the user settings holds characters");
  expect(error).not.toContain(KEY);
});

test("a password and a query in base_url are sent, and never shown", async () => {
  using mock = mockProvider();
  mock.intercept = (seen) => failure(404, `${seen.headers.get("authorization")} p@ss token=abc123`);
  const error = await errorOf({
    name: "openai",
    base_url: `${mock.url("openai").replace("//", "//me:p%40ss@")}/?token=abc123`,
  });
  expect([mock.requests[0].path, mock.requests[0].headers.get("authorization")]).toEqual([
    "/openai/v1/embeddings",
    `Basic ${btoa("me:p@ss")}`,
  ]);
  expect(error).toContain("(Basic ***== *** token=***)");
});

test("a base_url that is no URL is an error that names the setting", async () => {
  expect(await errorOf({ name: "openai", base_url: "not a url" })).toContain("providers.embedding.base_url is not");
});

test.each([404, 410, 503])("ZeroEntropy answering %d comes with the way to switch", async (status) => {
  using mock = mockProvider();
  mock.intercept = () => failure(status, "gone");
  await expect(createEmbedder(mock.settings("zeroentropy")).embedQuery("q", {})).rejects.toThrow(
    "probe init --provider local",
  );
});
