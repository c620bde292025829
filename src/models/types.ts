import type { Task } from "../runtime/task.ts";

/** One entry under `providers` in the settings. `base_url` and `api_key` never come from a project's file. */
export interface ProviderSettings {
  name: string;
  model?: string;
  dimensions?: number;
  base_url?: string;
  api_key?: string;
}

/** A vector of unit length, or the reason why this one text cannot have one. */
export type Embedding = Float32Array | { refused: string };

/** The signal stops new requests to a hosted model. Those on their way are paid for, so they are still awaited. */
export interface EmbedTask extends Task {
  /** Gives up on those too. */
  deadline?: AbortSignal;
  /** Is handed each reply of a hosted model as it arrives, whatever becomes of the call. */
  received?(texts: string[], results: Embedding[]): void;
}

/** Making one is free: nothing loads or connects until it is used. */
export interface Embedder {
  /** Names the vector space. Vectors are compared only when they were made under the same identity. */
  identity: string;
  /** Whether it computes on this machine's processor, inside the calling process. */
  local: boolean;
  /** Whether it is the default model, which the binary holds. */
  builtIn: boolean;
  /** Whether to show it code as plain words, as suits a small local model of prose. Sure only after `download`. */
  readonly plainWords: boolean;
  /** How many texts to hand to `embedDocuments` at a time. */
  batchSize: number;
  /** Makes sure that a local model's files are on disk, loading nothing. */
  download?(task: Task): Promise<void>;
  embedQuery(text: string, task: Task): Promise<Float32Array>;
  /** One result for each text, in order. Throws when the fault is the provider's rather than a text's. */
  embedDocuments(texts: string[], task: EmbedTask): Promise<Embedding[]>;
}

export interface Reranker {
  /** Whether it runs in this process. */
  local?: boolean;
  /** Each text's relevance to the query, from 0 to 1, in the order given. */
  rerank(query: string, texts: string[], task: Task): Promise<number[]>;
}

export interface LanguageModel {
  /** The reply, in pieces as they are written. */
  complete(prompt: { system: string; user: string }, task: Task): AsyncIterable<string>;
}

/** The part of an `Embedder` that a provider's own file supplies. */
export interface TextEmbedder {
  embed(texts: string[], kind: TextKind, task: EmbedTask): Promise<Embedding[]>;
}

export type TextKind = "query" | "document";
