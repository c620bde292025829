/** ZeroEntropy, through its SDK. The SDK shapes each request; the shared layer sends it, like any other provider's. */
import { ZeroEntropy } from "zeroentropy";
import * as z from "zod";
import { HOSTED, remoteEmbedder } from "../remote/embedder.ts";
import { type Endpoint, endpointOf, type Service } from "../remote/endpoint.ts";
import { parseJson } from "../remote/fault.ts";
import { type Call, parseReply, postForText } from "../remote/http.ts";
import { Scores, Vector } from "../remote/replies.ts";
import { remoteReranker } from "../remote/reranker.ts";
import type { ProviderSettings, Reranker, TextEmbedder } from "../types.ts";

const ZEROENTROPY: Service = {
  title: "ZeroEntropy",
  defaultUrl: "https://api.zeroentropy.dev/v1",
  urlVariable: "ZEROENTROPY_BASE_URL",
  cures({ role }) {
    const command = role === "embedding" ? "init --provider local --force" : "config set providers.reranker.name none";
    const cure = `its hosted API is reported closed: switch with \`probe ${command}\`, or set base_url to your own server`;
    return { unreachable: cure, notFound: cure };
  },
};

const ZEMBED_DIMENSIONS = 1280;

async function throughSdk(
  endpoint: Endpoint,
  call: Call,
  use: (client: ZeroEntropy) => Promise<unknown>,
): Promise<unknown> {
  // With DEBUG=true the SDK prints every request to stdout, where results and the MCP stream go.
  if (process.env.DEBUG === "true") delete process.env.DEBUG;
  let fault: unknown;
  const client = new ZeroEntropy({
    // The key is added when the request is sent, so no error or log line of the SDK can hold it.
    apiKey: "",
    baseURL: endpoint.url.origin + endpoint.url.pathname,
    defaultQuery: Object.fromEntries(endpoint.url.searchParams),
    maxRetries: 0,
    async fetch(url, init) {
      try {
        return Response.json(
          parseJson(await postForText(endpoint, new URL(String(url)), String(init?.body), call)) ?? null,
        );
      } catch (error) {
        fault = error;
        throw error;
      }
    },
  });
  return use(client).catch((error: unknown) => Promise.reject(fault ?? error));
}

const Embeddings = z.object({ results: z.array(z.object({ embedding: Vector })) });

export function zeroentropyEmbedder(settings: ProviderSettings): TextEmbedder {
  const endpoint = endpointOf(ZEROENTROPY, "embedding", settings);
  const { model } = endpoint;
  const dimensions = settings.dimensions ?? (model === "zembed-1" ? ZEMBED_DIMENSIONS : undefined);
  return remoteEmbedder({
    ...HOSTED,
    endpoint,
    limits: { texts: 64, bytes: 300_000 },
    dimensions,
    async request(input, kind, call) {
      const reply = await throughSdk(endpoint, call, ({ models }) =>
        models.embed({ model, input, input_type: kind, dimensions, encoding_format: "float" }),
      );
      return parseReply(endpoint, reply, Embeddings).results.map(({ embedding }) => embedding);
    },
  });
}

export function zeroentropyReranker(settings: ProviderSettings): Reranker {
  const endpoint = endpointOf(ZEROENTROPY, "reranker", settings);
  return remoteReranker(endpoint, async (query, documents, call) => {
    const reply = await throughSdk(endpoint, call, ({ models }) =>
      models.rerank({ model: endpoint.model, query, documents }),
    );
    return parseReply(endpoint, reply, z.object({ results: Scores })).results;
  });
}
