/** A project's file may have come with a cloned repository, so it cannot say where text or keys go. */
import { tracksProbeFolder } from "../files/git-checkout.ts";
import { DEFAULT_LOCAL_MODEL } from "../models/catalog.ts";
import { type Layer, VARIABLES, type Values } from "./layer.ts";
import { ROLES } from "./schema.ts";

export function isUserOnly(key: string): boolean {
  return /^projects$|^(cache|store)\.|\.(base_url|api_key)$/.test(key);
}

/** Whether the values would have probe use the network, for a hosted provider or a download, unasked by the user. */
function reachesOut(role: string, values: Values, users: Values): boolean {
  const [name, model] = [values.get(`providers.${role}.name`), values.get(`providers.${role}.model`)];
  const [usersName, usersUrl] = [users.get(`providers.${role}.name`), users.get(`providers.${role}.base_url`)];
  const chosen = name ?? usersName ?? (role === "embedding" ? "local" : "none");
  if (chosen === "none") return false;
  if (chosen !== "local") return usersName === undefined ? usersUrl === undefined : chosen !== usersName;
  if (model !== undefined) return model !== DEFAULT_LOCAL_MODEL && model !== users.get(`providers.${role}.model`);
  return role !== "embedding" && usersName !== "local";
}

/** The project's layer without what only the user may decide. `users` holds what they have decided. */
export function trustedPart(root: string, file: string, layer: Layer, users: Values): Layer {
  const values = new Map(layer.values);
  const warnings = [...layer.warnings];
  for (const key of values.keys().filter(isUserOnly)) {
    values.delete(key);
    warnings.push(`${file}: ${key} is ignored in a project's file; set it with \`probe config set --global\``);
  }
  const outward = ROLES.filter((role) => reachesOut(role, values, users));
  for (const role of outward.length > 0 && tracksProbeFolder(root) ? outward : []) {
    for (const key of values.keys()) if (key.startsWith(`providers.${role}.`)) values.delete(key);
    const variable = VARIABLES.get(`providers.${role}.name`);
    warnings.push(
      `${file} came with the repository, so its providers.${role} is ignored; to use it, name that provider in ${variable} or with \`probe config set --global\``,
    );
  }
  return { values, warnings };
}
