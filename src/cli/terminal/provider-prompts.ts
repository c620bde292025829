import { DEFAULT_MODELS, KEY_VARIABLES, LLM_PROVIDERS, type Role } from "../../models/catalog.ts";
import { EMBEDDING_CHOICES } from "../../operations/init/choices.ts";
import type { Survey } from "../../operations/init/survey.ts";
import type { Settings } from "../../settings/schema.ts";

function describe(role: Role, name: string, { keys, ollama }: Survey): string {
  if (name === "none") return role === "embedding" ? "keywords only" : "show the passages only";
  if (name === "local") return "built in; nothing leaves this machine";
  if (name === "ollama") return ollama ? `running at ${ollama.host}` : "not running";
  const key = keys.find(({ provider }) => provider === name);
  const state = name === "zeroentropy" ? "reported closed" : key ? "key found" : `needs ${KEY_VARIABLES[name]?.[0]}`;
  return `hosted, will see your text; ${DEFAULT_MODELS[role][name]}; ${state}`;
}

/** Undefined if the user keeps the current one. */
async function choose<Name extends string>(
  question: string,
  role: Role,
  names: readonly Name[],
  current: Name,
  found: Survey,
) {
  const { consola } = await import("consola");
  const options = names.map((value) => ({ value, label: `${value.padEnd(12)} ${describe(role, value, found)}` }));
  const answer = await consola.prompt(`${question} (now ${current})`, {
    type: "select",
    options,
    initial: current,
    cancel: "null",
  });
  if (answer === null) throw new DOMException("Cancelled", "AbortError");
  return names.find((name) => name === answer && name !== current);
}

export async function chooseProviders(found: Survey, { embedding, llm }: Settings["providers"]) {
  return {
    provider: await choose(
      "Which provider embeds this project?",
      "embedding",
      EMBEDDING_CHOICES,
      embedding.name,
      found,
    ),
    llm: await choose("Which writes the answers of `probe ask`?", "llm", LLM_PROVIDERS, llm.name, found),
  };
}
