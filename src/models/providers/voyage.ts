import * as z from "zod";
import { HOSTED, remoteEmbedder } from "../remote/embedder.ts";
import { endpointOf, type Service } from "../remote/endpoint.ts";
import { postJson } from "../remote/http.ts";
import { IndexedVectors, Scores } from "../remote/replies.ts";
import { remoteReranker } from "../remote/reranker.ts";
import type { ProviderSettings, Reranker, TextEmbedder } from "../types.ts";

const VOYAGE: Service = { title: "Voyage", defaultUrl: "https://api.voyageai.com/v1" };

export function voyageEmbedder(settings: ProviderSettings): TextEmbedder {
  const endpoint = endpointOf(VOYAGE, "embedding", settings);
  const { dimensions } = settings;
  return remoteEmbedder({
    ...HOSTED,
    endpoint,
    // Far below the API's 1,000 texts, so that a request also fits the small allowance of a free account.
    limits: { texts: 32, bytes: 120_000 },
    dimensions,
    request(input, kind, call) {
      const body = { model: endpoint.model, input, input_type: kind, output_dimension: dimensions, truncation: true };
      return postJson(endpoint, "/embeddings", body, IndexedVectors, call);
    },
  });
}

export function voyageReranker(settings: ProviderSettings): Reranker {
  const endpoint = endpointOf(VOYAGE, "reranker", settings);
  return remoteReranker(endpoint, async (query, documents, call) => {
    const body = { model: endpoint.model, query, documents, truncation: true };
    return (await postJson(endpoint, "/rerank", body, z.object({ data: Scores }), call)).data;
  });
}
