import { describeProvider } from "./catalog.ts";
import type { ProviderSettings } from "./types.ts";

/** Names everything that decides which vector a text gets. It is stored and shown, so it never holds a secret. */
export function embeddingIdentity(settings: ProviderSettings): string {
  const name = describeProvider("embedding", settings);
  return settings.dimensions ? `${name} (${settings.dimensions} dimensions)` : name;
}
