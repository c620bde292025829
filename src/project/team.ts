/** From the settings to a project's team store. */
import { isHubName, modelOf } from "../models/catalog.ts";
import { embeddingIdentity } from "../models/identity.ts";
import type { ProviderSettings } from "../models/types.ts";
import type { Settings } from "../settings/schema.ts";
import { hasRemoteEmbeddings, unmarkAllRemote } from "../store/remote-embeddings.ts";
import type { Store } from "../store/store.ts";
import { TeamStore } from "../store/team-store.ts";
import { textHash } from "../store/text-hash.ts";

const defaultNamespaces = new Map<string, Promise<string>>();

/** Undefined unless a team store is in use. */
export function teamUrl({ store }: Settings): string | undefined {
  return store.name === "postgres" ? store.url : undefined;
}

export async function namespaceOf(root: string, { store }: Settings): Promise<string> {
  if (store.namespace !== undefined) return store.namespace;
  const found =
    defaultNamespaces.get(root) ?? import("./namespace.ts").then(({ defaultNamespace }) => defaultNamespace(root));
  defaultNamespaces.set(root, found);
  return found;
}

/** The identity of a model in a folder holds that folder's path, which the server is not to learn. */
export function sharedModelName(provider: ProviderSettings): string {
  const isInFolder = provider.name === "local" && !isHubName(modelOf("embedding", provider));
  return isInFolder ? `local/${textHash(embeddingIdentity(provider))}` : embeddingIdentity(provider);
}

export function teamStoreFor(
  root: string,
  settings: Settings,
  index: Store,
  warnings: string[],
): TeamStore | undefined {
  const url = teamUrl(settings);
  const searchesOnServer = url !== undefined && settings.store.search === "server";
  if (!searchesOnServer && hasRemoteEmbeddings(index)) {
    unmarkAllRemote(index);
    if (!url) warnings.push("This index left its vectors on a team store that is no longer set, so it needs new ones");
  }
  if (!url) return undefined;
  const model = sharedModelName(settings.providers.embedding);
  return new TeamStore({ url, namespace: () => namespaceOf(root, settings), model, searchesOnServer, index, warnings });
}
