import { statSync } from "node:fs";
import { describeProvider, isHubName, modelOf } from "./catalog.ts";
import { onnxFileIn } from "./local/onnx-files.ts";
import type { ProviderSettings } from "./types.ts";

/** Names everything that decides which vector a text gets. It is stored and shown, so it never holds a secret. */
export function embeddingIdentity(settings: ProviderSettings): string {
  const details = [settings.dimensions && `${settings.dimensions} dimensions`, origin(settings)].filter(Boolean);
  return describeProvider("embedding", settings) + (details.length > 0 ? ` (${details.join(", ")})` : "");
}

/** What tells two models of one name apart. */
function origin(settings: ProviderSettings): string | undefined {
  if (settings.name === "openai") {
    // Compatible servers such as llama.cpp answer with whatever they have loaded, under any model name.
    const url = URL.parse(settings.base_url || process.env.OPENAI_BASE_URL || "");
    if (!url || url.host === "api.openai.com") return undefined;
    return `server ${fingerprint(url.host + url.pathname.replace(/\/$/, ""))}`;
  }
  const model = modelOf("embedding", settings);
  const file = settings.name === "local" && !isHubName(model) ? onnxFileIn(model) : undefined;
  const stats = file ? statSync(file, { throwIfNoEntry: false }) : undefined;
  return stats && `file ${fingerprint(`${stats.size} ${stats.mtimeMs}`)}`;
}

function fingerprint(text: string): string {
  return Bun.CryptoHasher.hash("sha256", text, "hex").slice(0, 8);
}
