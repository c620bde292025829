/** The models of this process. Projects with the same settings share one, since a local model is large. */
import { createEmbedder, createReranker } from "../models/index.ts";
import type { EmbedTask, ProviderSettings } from "../models/types.ts";
import { ProbeError } from "../runtime/errors.ts";
import { anySignal } from "../runtime/pace.ts";
import type { Task } from "../runtime/task.ts";

function shared<Model>(create: (provider: ProviderSettings) => Model): (provider: ProviderSettings) => Model {
  const models = new Map<string, Model>();
  return (provider) => {
    const key = JSON.stringify(provider);
    const model = models.get(key) ?? create(provider);
    models.set(key, model);
    return model;
  };
}

export const embedderFor = shared((provider) => createEmbedder(provider));
export const rerankerFor = shared((provider) =>
  createReranker(provider, { threads: Math.min(4, navigator.hardwareConcurrency) }),
);

const TIMEOUT_SECONDS = 3;

/** Runs a call on which a search waits. A local model has no deadline, as its first use may be a download. */
export async function withTimeout<T>(
  provider: ProviderSettings,
  task: Task,
  call: (task: EmbedTask) => Promise<T>,
): Promise<T> {
  if (provider.name === "local") return call(task);
  const deadline = new AbortController();
  const late = new ProbeError(
    `${provider.name} gave no answer within ${TIMEOUT_SECONDS} seconds; \`probe doctor\` checks it`,
  );
  const timer = setTimeout(() => deadline.abort(late), TIMEOUT_SECONDS * 1000);
  try {
    return await call({ ...task, signal: anySignal(task.signal, deadline.signal), deadline: deadline.signal });
  } finally {
    clearTimeout(timer);
  }
}
