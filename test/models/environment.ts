import { afterEach, beforeEach } from "bun:test";

/** Sets variables (undefined removes one) before each test of the file, and restores the whole environment after it. */
export function useEnvironment(variables: () => Record<string, string | undefined>) {
  let saved;
  const apply = (values) => {
    for (const [name, value] of Object.entries<string | undefined>(values)) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  };
  beforeEach(() => {
    saved = { ...process.env };
    apply(variables());
  });
  afterEach(() => {
    for (const name of Object.keys(process.env)) {
      if (process.env[name] !== saved[name]) apply({ [name]: saved[name] });
    }
    apply(saved);
  });
}

/** Keeps the developer's own keys and addresses out of a test. */
export const NO_PROVIDER_VARIABLES = Object.fromEntries(
  [
    ...["ZEROENTROPY", "OPENAI", "COHERE", "CO", "VOYAGE"].map((name) => `${name}_API_KEY`),
    ...["ZEROENTROPY_BASE_URL", "OPENAI_BASE_URL", "OLLAMA_HOST", "HF_TOKEN", "HF_HUB_OFFLINE"],
  ].map((name) => [name, undefined]),
);
