import * as z from "zod";
import { HOSTED, remoteEmbedder } from "../remote/embedder.ts";
import { endpointOf, type Service } from "../remote/endpoint.ts";
import { postJson } from "../remote/http.ts";
import { Scores, Vector } from "../remote/replies.ts";
import { remoteReranker } from "../remote/reranker.ts";
import type { ProviderSettings, Reranker, TextEmbedder } from "../types.ts";

const COHERE: Service = {
  title: "Cohere",
  defaultUrl: "https://api.cohere.com",
  normalize: (url) => url.replace(/\/v[12]\/?$/, ""),
};

const OUTPUT_DIMENSIONS = [256, 512, 1024, 1536];
const Embeddings = z.object({ embeddings: z.object({ float: z.array(Vector) }) });

export function cohereEmbedder(settings: ProviderSettings): TextEmbedder {
  const endpoint = endpointOf(COHERE, "embedding", settings);
  // The Python tool writes `dimensions: 1280` for every model. Those before v4 have one size, so it is ignored there;
  // later ones put the most telling dimensions first, so the next size up is asked for and cut.
  const dimensions = /-v[23]\./.test(endpoint.model) ? undefined : settings.dimensions;
  return remoteEmbedder({
    ...HOSTED,
    endpoint,
    limits: { texts: 96, bytes: 300_000 },
    dimensions,
    async request(texts, kind, call) {
      const body = {
        model: endpoint.model,
        texts,
        input_type: `search_${kind}`,
        embedding_types: ["float"],
        output_dimension: dimensions && OUTPUT_DIMENSIONS.find((size) => size >= dimensions),
        truncate: "END",
      };
      const { embeddings } = await postJson(endpoint, "/v2/embed", body, Embeddings, call);
      return embeddings.float.map((vector) => vector.slice(0, dimensions));
    },
  });
}

export function cohereReranker(settings: ProviderSettings): Reranker {
  const endpoint = endpointOf(COHERE, "reranker", settings);
  return remoteReranker(endpoint, async (query, documents, call) => {
    const body = { model: endpoint.model, query, documents, top_n: documents.length };
    return (await postJson(endpoint, "/v2/rerank", body, z.object({ results: Scores }), call)).results;
  });
}
