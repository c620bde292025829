/** How well-known open models were trained to be used, for the servers and exports that do not say. */
import type { TextKind } from "./types.ts";

export type Pooling = "mean" | "cls" | "max" | "last";

interface Family {
  pooling: Pooling | undefined;
  prefixes: Record<TextKind, string>;
}

const REPRESENT = "Represent this sentence for searching relevant passages: ";
const INSTRUCT = "Instruct: Given a search query, retrieve relevant passages that answer the query\nQuery: ";

/** The first match counts. */
const FAMILIES: [name: RegExp, pooling: Pooling, query: string, document: string][] = [
  [/nomic-embed-text|modernbert-embed/, "mean", "search_query: ", "search_document: "],
  [/qwen3-embedding|e5-mistral/, "last", INSTRUCT, ""],
  [/e5-large-instruct/, "mean", INSTRUCT, ""],
  [/\be5-(small|base|large)/, "mean", "query: ", "passage: "],
  [/arctic-embed(2|-[ml]-v2)/, "cls", "query: ", ""],
  [/arctic-embed|mxbai-embed-large|bge-(small|base|large)(-en|:|$)/, "cls", REPRESENT, ""],
  [/\bbge-|granite-embedding|gte-(modernbert|multilingual)|gte-(base|large)-en/, "cls", "", ""],
  [/embeddinggemma/, "mean", "task: search result | query: ", "title: none | text: "],
];

export function familyOf(model: string): Family {
  const [, pooling, query = "", document = ""] = FAMILIES.find(([name]) => name.test(model.toLowerCase())) ?? [];
  return { pooling, prefixes: { query, document } };
}
