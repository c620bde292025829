/** Turns settings into models. A provider's code is loaded when it is first used, so this file is cheap to import. */
import { ProbeError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { DEFAULT_LOCAL_MODEL, describeProvider, modelOf, type Role } from "./catalog.ts";
import { embeddingIdentity } from "./identity.ts";
import { lazy } from "./lazy.ts";
import { wantsPlainWords } from "./local/plain-words.ts";
import type { Embedder, LanguageModel, ProviderSettings, Reranker, TextEmbedder } from "./types.ts";

type Loaders<T> = Record<string, (settings: ProviderSettings, task: Task, threads: number) => Promise<T>>;

const EMBEDDERS: Loaders<TextEmbedder> = {
  local: async (...args) => (await import("./local/embedder.ts")).openLocalEmbedder(...args),
  zeroentropy: async (settings) => (await import("./providers/zeroentropy.ts")).zeroentropyEmbedder(settings),
  openai: async (settings) => (await import("./providers/openai.ts")).openaiEmbedder(settings),
  cohere: async (settings) => (await import("./providers/cohere.ts")).cohereEmbedder(settings),
  voyage: async (settings) => (await import("./providers/voyage.ts")).voyageEmbedder(settings),
  ollama: async (settings) => (await import("./providers/ollama.ts")).ollamaEmbedder(settings),
};

const RERANKERS: Loaders<Reranker> = {
  local: async (...args) => (await import("./local/reranker.ts")).openLocalReranker(...args),
  zeroentropy: async (settings) => (await import("./providers/zeroentropy.ts")).zeroentropyReranker(settings),
  cohere: async (settings) => (await import("./providers/cohere.ts")).cohereReranker(settings),
  voyage: async (settings) => (await import("./providers/voyage.ts")).voyageReranker(settings),
};

const LANGUAGE_MODELS: Loaders<LanguageModel> = {
  ollama: async (settings) => (await import("./providers/ollama.ts")).ollamaChat(settings),
  openai: async (settings) => (await import("./providers/openai.ts")).openaiChat(settings),
};

/** Where this machine computes, batches are small, so that progress is steady and an interruption loses little. */
const SMALL_BATCHES: Record<string, number> = { local: 64, ollama: 32 };
/** Enough to fill several parallel requests. */
const HOSTED_BATCH = 256;

function onFirstUse<T>(role: Role, loaders: Loaders<T>, settings: ProviderSettings, threads = 1) {
  return lazy(async (task) => {
    const load = loaders[settings.name];
    if (load) return load(settings, task, threads);
    const names = [...Object.keys(loaders), "none"].join(", ");
    throw new ProbeError(`providers.${role}.name cannot be "${settings.name}"; use one of ${names}`);
  });
}

export function createEmbedder(settings: ProviderSettings, options: { threads?: number } = {}): Embedder | null {
  if (settings.name === "none") return null;
  const provider = onFirstUse("embedding", EMBEDDERS, settings, options.threads);
  let plainWords = settings.name === "local" ? undefined : false;
  return {
    identity: embeddingIdentity(settings),
    local: settings.name === "local",
    builtIn: settings.name === "local" && modelOf("embedding", settings) === DEFAULT_LOCAL_MODEL,
    get plainWords() {
      plainWords ??= wantsPlainWords(modelOf("embedding", settings));
      return plainWords ?? true;
    },
    batchSize: SMALL_BATCHES[settings.name] ?? HOSTED_BATCH,
    async download(task) {
      if (settings.name === "local")
        await (await import("./local/locate.ts")).locateModel(modelOf("embedding", settings), task);
    },
    async embedQuery(text, task) {
      const [vector] = await (await provider(task)).embed([text], "query", task);
      if (vector instanceof Float32Array) return vector;
      throw new ProbeError(`${describeProvider("embedding", settings)} cannot embed the query: ${vector?.refused}`);
    },
    async embedDocuments(texts, task) {
      return texts.length === 0 ? [] : (await provider(task)).embed(texts, "document", task);
    },
  };
}

export function createReranker(settings: ProviderSettings, options: { threads?: number } = {}): Reranker | null {
  if (settings.name === "none") return null;
  const provider = onFirstUse("reranker", RERANKERS, settings, options.threads);
  return {
    local: settings.name === "local",
    async rerank(query, texts, task) {
      return texts.length === 0 ? [] : (await provider(task)).rerank(query, texts, task);
    },
  };
}

export function createLanguageModel(settings: ProviderSettings): LanguageModel | null {
  if (settings.name === "none") return null;
  const provider = onFirstUse("llm", LANGUAGE_MODELS, settings);
  return {
    async *complete(prompt, task) {
      yield* (await provider(task)).complete(prompt, task);
    },
  };
}
