import * as z from "zod";
import { familyOf } from "../families.ts";
import { remoteChat } from "../remote/chat.ts";
import { remoteEmbedder } from "../remote/embedder.ts";
import { endpointOf, type Service, urlOf } from "../remote/endpoint.ts";
import { postJson } from "../remote/http.ts";
import { Vector } from "../remote/replies.ts";
import type { LanguageModel, ProviderSettings, TextEmbedder } from "../types.ts";

const OLLAMA: Service = {
  title: "Ollama",
  defaultUrl: "http://localhost:11434",
  urlVariable: "OLLAMA_HOST",
  normalize: ollamaUrl,
  cures: ({ model }) => ({
    unreachable: "check that `ollama serve` is running there, or set OLLAMA_HOST",
    notFound: `run \`ollama pull ${model}\`, or check OLLAMA_HOST and base_url`,
  }),
};

/** OLLAMA_HOST is also the address that the server binds, so it may lack a scheme, a host or a port. */
export function ollamaUrl(address: string): string {
  const withPort = address.replace(/^(\[[^\]]*\]|[^:/[]+)(?=\/|$)/, "$1:11434");
  return (address.includes("://") ? address : `http://${withPort}`)
    .replace(/:\/\/(0\.0\.0\.0|\[::\])?(?=[:/]|$)/, "://127.0.0.1")
    .replace(/\/(api|v1)\/?$/, "");
}

export function ollamaEmbedder(settings: ProviderSettings): TextEmbedder {
  const endpoint = endpointOf(OLLAMA, "embedding", settings);
  const { prefixes } = familyOf(endpoint.model);
  const { dimensions } = settings;
  return remoteEmbedder({
    endpoint,
    limits: { texts: 16, bytes: 100_000 },
    concurrency: 2,
    timeoutMs: 120_000,
    dimensions,
    async request(texts, kind, call) {
      const body = {
        model: endpoint.model,
        input: texts.map((text) => prefixes[kind] + text),
        dimensions,
        truncate: true,
      };
      return (await postJson(endpoint, "/api/embed", body, z.object({ embeddings: z.array(Vector) }), call)).embeddings;
    },
  });
}

const ChatPiece = z
  .object({ message: z.object({ content: z.string().default("") }).optional(), done: z.boolean() })
  .transform(({ message, done }) => ({ text: message?.content ?? "", last: done }));

/** Each new context size reloads the model, so it grows in large steps. */
const CONTEXT_STEP = 8192;
const ANSWER_TOKENS = 1024;

/** Ollama's default context is smaller than a prompt with its passages, and it cuts the prompt without a word. */
function chatOptions(prompt: string): object {
  const tokens = Buffer.byteLength(prompt) / 3 + ANSWER_TOKENS;
  return { options: { num_ctx: Math.ceil(tokens / CONTEXT_STEP) * CONTEXT_STEP, temperature: 0.2 } };
}

export function ollamaChat(settings: ProviderSettings): LanguageModel {
  return remoteChat(endpointOf(OLLAMA, "llm", settings), "/api/chat", chatOptions, ChatPiece);
}

const Tags = z.object({ models: z.array(z.object({ name: z.string().regex(/^[!-~]+$/) })) });
const DETECTION_MS = 1000;

/** The running Ollama's address and models, or null if none answers. */
export async function findOllama(settings: ProviderSettings): Promise<{ host: string; models: string[] } | null> {
  try {
    const endpoint = endpointOf(OLLAMA, "embedding", settings);
    const signal = AbortSignal.timeout(DETECTION_MS);
    const response = await fetch(urlOf(endpoint, "/api/tags"), {
      headers: endpoint.headers,
      signal,
      redirect: "manual",
    });
    return { host: endpoint.url.host, models: Tags.parse(await response.json()).models.map(({ name }) => name) };
  } catch {
    return null;
  }
}
