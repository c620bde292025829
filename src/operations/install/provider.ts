/** The provider that `install` was asked for. It goes in the user's settings, which reach the server in every client. */
import { KEY_VARIABLES } from "../../models/catalog.ts";
import type { Asker } from "../../runtime/asker.ts";
import { ProbeError, UsageError } from "../../runtime/errors.ts";
import { fileLayer, readSettingsText, userSettingsFile, type Values } from "../../settings/layer.ts";
import { writeSettings } from "../../settings/write.ts";
import type { ProviderStep } from "../../setup/install.ts";
import { rememberFile } from "../../setup/undo.ts";

interface ProviderRequest {
  provider?: string;
  api_key?: string;
  embed_key: boolean;
}

const KEY_TRIES = 3;

async function askForKey(name: string, variables: readonly string[], asker?: Asker): Promise<string> {
  const variable = variables.find((candidate) => process.env[candidate]?.trim());
  const found = variable && process.env[variable]?.trim();
  if (found && (await asker?.confirm(`Use $${variable} from the environment?`, true))) return found;
  for (let tries = 0; asker && tries < KEY_TRIES; tries++) {
    const key = (await asker.secret(`API key for ${name}`)).trim();
    if (key) return key;
  }
  throw new ProbeError(`API key required for ${name}; pass --api-key, or --no-embed-key to rely on $${variables[0]}`);
}

function changesFor(name: string, key: string | undefined, stored: Values): Record<string, unknown> {
  const changes: Record<string, unknown> = {};
  for (const role of name === "zeroentropy" ? ["embedding", "reranker"] : ["embedding"]) {
    const prefix = `providers.${role}.`;
    // Another provider's model, address and key must not carry over.
    if ((stored.get(`${prefix}name`) ?? name) !== name) {
      for (const setting of stored.keys()) if (setting.startsWith(prefix)) changes[setting] = undefined;
    }
    changes[`${prefix}name`] = name;
    if (key) changes[`${prefix}api_key`] = key;
  }
  return changes;
}

function notesOn(name: string, hasKey: boolean, reranker: string): string[] {
  const variable = KEY_VARIABLES[name]?.[0];
  return [
    variable && `The text of each project that you search will be sent to ${name}.`,
    variable && !hasKey && `No key is stored: the server needs $${variable}, and some clients pass no variables on.`,
    name === "zeroentropy"
      ? "ZeroEntropy is reported to have closed its hosted API; `probe doctor` tries it."
      : reranker !== name && KEY_VARIABLES[reranker] && `The reranker is still ${reranker}, and is sent passages.`,
  ].filter((note) => typeof note === "string");
}

export function providerStep({ provider, api_key, embed_key }: ProviderRequest): ProviderStep | undefined {
  const name = provider ?? (api_key && "zeroentropy");
  if (!name) return undefined;
  const variables = KEY_VARIABLES[name];
  if (api_key && !variables) throw new UsageError(`${name} takes no key; leave out --api-key`);
  const file = userSettingsFile();
  const stored = fileLayer(file, readSettingsText(file)).values;
  const isKeyStored = stored.get("providers.embedding.name") === name && stored.has("providers.embedding.api_key");
  return {
    name,
    file,
    async prepare(asker) {
      let key = embed_key ? api_key : undefined;
      if (variables && embed_key && !isKeyStored) key ??= await askForKey(name, variables, asker);
      return async (undo) => {
        rememberFile(file, undo);
        await writeSettings(null, changesFor(name, key, stored));
        return notesOn(name, isKeyStored || key !== undefined, String(stored.get("providers.reranker.name")));
      };
    },
  };
}
