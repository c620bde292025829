import { existsSync } from "node:fs";
import * as z from "zod";
import { makeStateFolder } from "../files/state-folder.ts";
import {
  DEFAULT_MODELS,
  describeProvider,
  KEY_VARIABLES,
  LLM_PROVIDERS,
  modelOf,
  type Role,
} from "../models/catalog.ts";
import type { ProviderSettings } from "../models/types.ts";
import { writeAtomically } from "../runtime/atomic-write.ts";
import { ProbeError } from "../runtime/errors.ts";
import { fileLayer, projectSettingsFile, readSettingsText, type Values } from "../settings/layer.ts";
import { loadSettings } from "../settings/load.ts";
import { ROLES } from "../settings/schema.ts";
import { writeSettings } from "../settings/write.ts";
import { EMBEDDING_CHOICES } from "./init/choices.ts";
import { chatModelIn, type Survey, survey } from "./init/survey.ts";
import { settingsTemplate } from "./init/template.ts";
import { defineOperation } from "./operation.ts";

const initInput = z.object({
  provider: z.enum(EMBEDDING_CHOICES).optional().describe("Embed with this provider, and rerank if it can"),
  llm: z.enum(LLM_PROVIDERS).optional().describe("Answer `probe ask` with this provider"),
  force: z.boolean().default(false).describe("Replace a provider that the file already names"),
});

type InitInput = z.output<typeof initInput>;

/** An entry without a name removes the provider from the file. */
type Choices = Partial<Record<Role, Partial<ProviderSettings>>>;

const SEES = {
  embedding: "every indexed chunk and query",
  reranker: "queries and their best passages",
  llm: "questions and their passages",
};

function choicesFor({ provider, llm }: InitInput, before: Values, found: Survey): Choices {
  const named = (role: Role) => before.get(`providers.${role}.name`);
  const choices: Choices = {};
  if (provider) {
    choices.embedding = { name: provider };
    // A reranker that the user picked apart from the embedder stays. The Python tool wrote ZeroEntropy's unasked.
    const cameWithEmbedder =
      named("reranker") === "zeroentropy" ||
      (named("reranker") === named("embedding") && named("reranker") !== "local");
    if (!named("reranker") || cameWithEmbedder) {
      choices.reranker = provider !== "local" && DEFAULT_MODELS.reranker[provider] ? { name: provider } : {};
    }
  }
  if (llm) choices.llm = { name: llm, model: llm === "ollama" ? chatModelIn(found) : undefined };
  return Object.fromEntries(
    ROLES.flatMap((role) => (choices[role] && choices[role].name !== named(role) ? [[role, choices[role]]] : [])),
  );
}

/** What stands between a provider and its first use. */
function obstacle(role: Role, provider: ProviderSettings, { keys, ollama }: Survey): string | undefined {
  const { name, api_key, base_url } = provider;
  const model = modelOf(role, provider);
  if (name === "ollama" && !ollama) return "Ollama does not answer; run `ollama serve`, or set OLLAMA_HOST";
  if (name === "ollama" && !ollama?.models.some((tag) => tag === model || tag === `${model}:latest`)) {
    return `Ollama does not have ${model}; run \`ollama pull ${model}\``;
  }
  if (base_url) return undefined;
  if (name === "zeroentropy")
    return "ZeroEntropy's hosted API is reported closed; set ZEROENTROPY_API_KEY and a base_url of your own, or choose another provider";
  const variable = KEY_VARIABLES[name]?.[0];
  return variable && !api_key && !keys.some((key) => key.provider === name)
    ? `${variable} is not set; ${name} needs it`
    : undefined;
}

/** Writes a new settings file, or changes the providers in the one there is and leaves the rest of it alone. */
export async function initialize(root: string, input: InitInput, found: Survey) {
  makeStateFolder(root);
  const file = projectSettingsFile(root);
  const text = readSettingsText(file);
  const before = fileLayer(file, text).values;
  const choices = choicesFor(input, before, found);
  const changed = ROLES.filter((role) => choices[role]);
  const taken = changed.find((role) => before.has(`providers.${role}.name`));
  if (taken && !input.force) {
    throw new ProbeError(
      `${file} already names ${before.get(`providers.${taken}.name`)} as providers.${taken}; add --force to replace it`,
    );
  }
  const outcome = !existsSync(file) ? "created" : changed.length > 0 ? "updated" : "unchanged";
  if (outcome === "created" || text === settingsTemplate({})) writeAtomically(file, settingsTemplate(choices));
  else if (outcome === "updated") {
    const entries = changed.flatMap((role) => {
      const { name, model } = choices[role] ?? {};
      const fields = Object.entries({ name, model, dimensions: undefined });
      return name
        ? fields.map(([field, value]) => [`providers.${role}.${field}`, value])
        : [[`providers.${role}`, undefined]];
    });
    await writeSettings(root, Object.fromEntries(entries));
  }

  const { settings, origins, warnings } = loadSettings(root);
  const providers = ROLES.map((role) => {
    const provider = settings.providers[role];
    const origin = origins.get(`providers.${role}.name`);
    const wanted = choices[role]?.name;
    if (wanted && wanted !== provider.name && origin?.startsWith("PROBE_"))
      warnings.push(`${origin} is set, and beats the file`);
    warnings.push(obstacle(role, provider, found) ?? "");
    const notice =
      KEY_VARIABLES[provider.name] &&
      `${provider.base_url ? "The server at base_url" : "This hosted provider"} will see your text: ${SEES[role]}`;
    return { role, provider: describeProvider(role, provider), notice };
  });
  return { file, outcome, found, providers, warnings: [...new Set(warnings)].filter(Boolean) };
}

export const init = defineOperation({
  input: initInput,
  run: async (workspace, input) => initialize(workspace.project().root, input, await survey()),
});
