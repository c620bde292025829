import { describeProvider, KEY_VARIABLES, type Role } from "../../models/catalog.ts";
import { createLanguageModel } from "../../models/index.ts";
import type { ProviderSettings } from "../../models/types.ts";
import { embedderFor, rerankerFor } from "../../project/models.ts";
import { anySignal } from "../../runtime/pace.ts";
import type { Task } from "../../runtime/task.ts";
import type { Settings } from "../../settings/schema.ts";
import { type Check, check, type Finding, fail, pass } from "../../setup/checks.ts";

/** All that a provider is sent. */
const PHRASE = "Reply with the word ready.";
const TIMEOUT_SECONDS = 20;

/** Each makes the smallest real call, and says what came back. */
const TRIALS: Record<Role, (provider: ProviderSettings, task: Task) => Promise<string>> = {
  embedding: async (provider, task) => `${(await embedderFor(provider)?.embedQuery(PHRASE, task))?.length} dimensions`,
  async reranker(provider, task) {
    await rerankerFor(provider)?.rerank(PHRASE, [PHRASE], task);
    return "answers";
  },
  async llm(provider, task) {
    const pieces = createLanguageModel(provider)?.complete({ system: "Be brief.", user: PHRASE }, task) ?? [];
    for await (const _ of pieces) return "answers";
    throw new Error("it gave an empty reply");
  },
};

async function tryProvider(role: Role, provider: ProviderSettings, network: boolean, task: Task): Promise<Finding> {
  const name = describeProvider(role, provider);
  if (provider.name === "none") return pass(name);
  const variables = KEY_VARIABLES[provider.name];
  if (variables && !provider.api_key && !provider.base_url && !variables.some((variable) => process.env[variable])) {
    const fix = `Set ${variables[0]}, or run \`probe config set --global providers.${role}.api_key KEY\``;
    return fail(`${name} has no key`, fix);
  }
  const isLocal = provider.name === "local";
  const isBuiltIn = isLocal && role === "embedding" && !provider.model && Bun.isStandaloneExecutable;
  if (!network && !isBuiltIn) return pass(`${name}, not tried`);
  // A local model has no deadline, as its first use may be a download.
  const deadline = isLocal ? undefined : AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  try {
    return pass(`${name}, ${await TRIALS[role](provider, { ...task, signal: anySignal(task.signal, deadline) })}`);
  } catch (error) {
    throw deadline?.aborted ? new Error(`${name} gave no answer within ${TIMEOUT_SECONDS} seconds`) : error;
  }
}

export function providerChecks({ providers }: Settings, network: boolean, task: Task): Promise<Check[]> {
  const one = (name: string, role: Role) =>
    check(name, `Put that right, or change providers.${role}; \`probe config\` shows where it is set`, () =>
      tryProvider(role, providers[role], network, task),
    );
  return Promise.all([one("Embedding", "embedding"), one("Reranker", "reranker"), one("Language model", "llm")]);
}
