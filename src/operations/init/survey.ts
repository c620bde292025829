/** Which providers could be used from here. It gives the names of key variables, never their values. */
import { KEY_VARIABLES } from "../../models/catalog.ts";
import { findOllama } from "../../models/providers/ollama.ts";
import { loadSettings } from "../../settings/load.ts";
import { closedLast } from "./choices.ts";

export interface Survey {
  keys: { provider: string; variable: string }[];
  ollama: { host: string; models: string[] } | null;
}

export async function survey(): Promise<Survey> {
  const keys = Object.entries(KEY_VARIABLES).flatMap(([provider, variables]) => {
    const variable = variables.find((name) => process.env[name]?.trim());
    return variable ? [{ provider, variable }] : [];
  });
  keys.sort((a, b) => closedLast(a.provider, b.provider));
  const own = Object.values(loadSettings(null).settings.providers).find(({ name }) => name === "ollama");
  return { keys, ollama: await findOllama(own ?? { name: "ollama" }) };
}

/** An installed Ollama model that can chat, going by its name. */
export function chatModelIn({ ollama }: Survey): string | undefined {
  return ollama?.models.find((name) => !/embed|minilm|bge-|e5-|rerank|paraphrase/i.test(name));
}
