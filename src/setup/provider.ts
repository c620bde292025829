/** The provider that `install` was asked for. It goes in the user's settings, which reach the server in every client. */
import { join } from "node:path";
import { isMap, parseDocument } from "yaml";
import { EMBEDDING_PROVIDERS, KEY_VARIABLES } from "../models/catalog.ts";
import { ProbeError, UsageError } from "../runtime/errors.ts";
import { configHome } from "../runtime/folders.ts";
import type { Asker } from "./asker.ts";
import { malformed, readUserFile, type Undo, writeUserFile } from "./user-file.ts";

export interface ProviderRequest {
  provider?: string;
  apiKey?: string;
  /** False for `--no-embed-key`. */
  storeKey: boolean;
}

const KEY_TRIES = 3;

export const userSettingsFile = () => join(configHome(), "probe/config.yaml");

function readSettings() {
  const file = userSettingsFile();
  const settings = parseDocument(readUserFile(file) ?? "");
  const [error] = settings.errors;
  if (error) throw malformed(file, `invalid YAML on line ${error.linePos?.[0].line}`);
  if (settings.contents && !isMap(settings.contents)) throw malformed(file, "the top level is not a map");
  return settings;
}

export function requestedProvider({ provider, apiKey }: ProviderRequest): string | undefined {
  const name = provider ?? (apiKey === undefined ? undefined : "zeroentropy");
  if (name === undefined) return undefined;
  if (!EMBEDDING_PROVIDERS.some((known) => known === name)) {
    throw new UsageError(`--provider must be one of ${EMBEDDING_PROVIDERS.join(", ")}`);
  }
  if (apiKey !== undefined && !KEY_VARIABLES[name]) throw new UsageError(`${name} takes no key; leave out --api-key`);
  if (apiKey?.trim() === "") throw new UsageError("API key required: --api-key is empty");
  readSettings();
  return name;
}

/** The key to store, or nothing if none is needed or one is stored already. */
export async function chooseKey(name: string, request: ProviderRequest, asker?: Asker): Promise<string | undefined> {
  const variables = KEY_VARIABLES[name];
  if (!variables || !request.storeKey) return undefined;
  if (request.apiKey) return request.apiKey.trim();
  const settings = readSettings();
  const stored = (key: string) => settings.getIn(["providers", "embedding", key]);
  if (stored("name") === name && stored("api_key")) return undefined;
  const variable = variables.find((candidate) => process.env[candidate]?.trim());
  if (variable && (await asker?.confirm(`Use $${variable} from the environment?`, true))) {
    return process.env[variable]?.trim();
  }
  for (let tries = 0; asker && tries < KEY_TRIES; tries++) {
    const key = (await asker.secret(`API key for ${name}`)).trim();
    if (key) return key;
  }
  throw new ProbeError(`API key required for ${name}; pass --api-key, or --no-embed-key to rely on $${variables[0]}`);
}

/** Gives what the user should know afterwards. */
export function saveProvider(name: string, key: string | undefined, undo: Undo): string[] {
  const settings = readSettings();
  if (!isMap(settings.get("providers"))) settings.set("providers", settings.createNode({}));
  for (const role of name === "zeroentropy" ? ["embedding", "reranker"] : ["embedding"]) {
    const path = ["providers", role];
    // Another provider's model, address and key must not carry over.
    if (settings.getIn([...path, "name"]) !== name) settings.setIn(path, settings.createNode({ name }));
    if (key) settings.setIn([...path, "api_key"], key);
  }
  writeUserFile(userSettingsFile(), settings.toString(), undo, 0o600);

  const variable = KEY_VARIABLES[name]?.[0];
  const reranker = String(settings.getIn(["providers", "reranker", "name"]));
  const hasKey = settings.hasIn(["providers", "embedding", "api_key"]);
  return [
    variable && `The text of each project that you search will be sent to ${name}.`,
    variable && !hasKey && `No key is stored: the server needs $${variable}, and some clients pass no variables on.`,
    reranker !== name && KEY_VARIABLES[reranker] && `The reranker is still ${reranker}, and is sent passages.`,
    name === "zeroentropy" && "ZeroEntropy is reported to have closed its hosted API; `probe doctor` tries it.",
  ].filter((note) => typeof note === "string");
}
