/** What probe knows about each provider without loading it. */
import type { ProviderSettings } from "./types.ts";

export const EMBEDDING_PROVIDERS = ["local", "zeroentropy", "openai", "cohere", "voyage", "ollama", "none"] as const;
export const RERANKER_PROVIDERS = ["none", "local", "zeroentropy", "cohere", "voyage"] as const;
export const LLM_PROVIDERS = ["none", "ollama", "openai"] as const;

export type Role = "embedding" | "reranker" | "llm";

export const DEFAULT_LOCAL_MODEL = "Xenova/all-MiniLM-L6-v2";

export const DEFAULT_MODELS: Record<Role, Record<string, string>> = {
  embedding: {
    local: DEFAULT_LOCAL_MODEL,
    zeroentropy: "zembed-1",
    openai: "text-embedding-3-large",
    cohere: "embed-v4.0",
    voyage: "voyage-code-3",
    ollama: "nomic-embed-text",
  },
  reranker: {
    local: "cross-encoder/ms-marco-MiniLM-L6-v2",
    zeroentropy: "zerank-2",
    cohere: "rerank-v3.5",
    voyage: "rerank-2.5",
  },
  llm: { ollama: "llama3.2", openai: "gpt-5.4-mini" },
};

/** The variables that may hold each hosted provider's key, the documented one first. */
export const KEY_VARIABLES: Record<string, readonly [string, ...string[]]> = {
  zeroentropy: ["ZEROENTROPY_API_KEY"],
  openai: ["OPENAI_API_KEY"],
  cohere: ["COHERE_API_KEY", "CO_API_KEY"],
  voyage: ["VOYAGE_API_KEY"],
};

export function modelOf(role: Role, settings: ProviderSettings): string {
  return settings.model || DEFAULT_MODELS[role][settings.name] || "";
}

/** Such as "local/Xenova/all-MiniLM-L6-v2", or "none". */
export function describeProvider(role: Role, settings: ProviderSettings): string {
  return settings.name === "none" ? "none" : `${settings.name}/${modelOf(role, settings)}`;
}

/** A local model is named `owner/name` on the Hugging Face hub. Any other name is a folder's path. */
export function isHubName(model: string): boolean {
  return /^\w[\w.-]*\/\w[\w.-]*$/.test(model);
}
