/** OpenAI, and the servers that speak its API: LM Studio, vLLM, llama.cpp and many gateways. */
import * as z from "zod";
import { familyOf } from "../families.ts";
import { remoteChat } from "../remote/chat.ts";
import { HOSTED, remoteEmbedder } from "../remote/embedder.ts";
import { endpointOf, type Service } from "../remote/endpoint.ts";
import { Fault } from "../remote/fault.ts";
import { postJson } from "../remote/http.ts";
import { IndexedVectors } from "../remote/replies.ts";
import type { LanguageModel, ProviderSettings, TextEmbedder } from "../types.ts";

const OPENAI: Service = {
  title: "OpenAI",
  defaultUrl: "https://api.openai.com/v1",
  urlVariable: "OPENAI_BASE_URL",
};

export function openaiEmbedder(settings: ProviderSettings): TextEmbedder {
  const endpoint = endpointOf(OPENAI, "embedding", settings);
  const { prefixes } = familyOf(endpoint.model);
  let dimensions = settings.dimensions;
  return remoteEmbedder({
    ...HOSTED,
    endpoint,
    limits: { texts: 64, bytes: 300_000 },
    dimensions,
    async request(texts, kind, call) {
      const body = {
        model: endpoint.model,
        input: texts.map((text) => prefixes[kind] + text),
        encoding_format: "float",
      };
      const asked = dimensions;
      try {
        return await postJson(endpoint, "/embeddings", { ...body, dimensions }, IndexedVectors, call);
      } catch (error) {
        // Models of one fixed size refuse the field even when it names that size. The reply is still checked.
        if (!(asked && error instanceof Fault && /dimensions|matryoshka/i.test(error.reason))) throw error;
        dimensions = undefined;
        return postJson(endpoint, "/embeddings", body, IndexedVectors, call);
      }
    },
  });
}

const Content = z.object({ content: z.string().nullish() }).nullish();
const ChatPiece = z
  .object({ choices: z.array(z.object({ delta: Content, message: Content, finish_reason: z.string().nullish() })) })
  .transform(({ choices: [choice] }) => ({
    text: choice?.delta?.content ?? choice?.message?.content ?? "",
    last: Boolean(choice?.finish_reason || (choice?.message && !choice.delta)),
  }));

export function openaiChat(settings: ProviderSettings): LanguageModel {
  // No temperature or token limit: reasoning models refuse both.
  return remoteChat(endpointOf(OPENAI, "llm", settings), "/chat/completions", () => ({}), ChatPiece);
}
