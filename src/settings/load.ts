import { lstatSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathInRoot } from "../files/confine.ts";
import { isHubName } from "../models/catalog.ts";
import { homeFolder } from "../runtime/folders.ts";
import {
  environmentLayer,
  fileLayer,
  type Layer,
  projectSettingsFile,
  readSettingsText,
  settingsFrom,
  userSettingsFile,
  VARIABLES,
  type Values,
} from "./layer.ts";
import { ROLES, type Settings } from "./schema.ts";
import { trustedPart } from "./trust.ts";

export interface LoadedSettings {
  settings: Settings;
  /** The file or variable behind each setting that is not a default. */
  origins: Map<string, string>;
  warnings: string[];
}

interface Source extends Layer {
  origin(key: string): string;
  /** Makes absolute the path of a model's folder. */
  locate(path: string): string;
}

function expandHome(path: string): string {
  return path.replace(/^~(?=\/)/, homeFolder);
}

/** Later sources win. One that names another provider starts that entry afresh, so no key goes to the wrong party. */
function merge(sources: Source[]): LoadedSettings {
  const winners = new Map<string, Source>();
  const values: Values = new Map();
  for (const source of sources) {
    for (const role of ROLES) {
      const [before, after] = [values, source.values].map((map) => map.get(`providers.${role}.name`));
      if (before === undefined || after === undefined || before === after) continue;
      for (const key of values.keys()) if (key.startsWith(`providers.${role}.`)) values.delete(key);
    }
    for (const [key, value] of source.values) {
      values.set(key, value);
      winners.set(key, source);
    }
  }
  const origins = new Map(values.keys().map((key) => [key, winners.get(key)?.origin(key) ?? ""]));
  const settings = settingsFrom(values, (key) => key);
  for (const role of ROLES) {
    const provider = settings.providers[role];
    if (provider.name !== "local" || !provider.model || isHubName(provider.model)) continue;
    provider.model = winners.get(`providers.${role}.model`)?.locate(expandHome(provider.model));
  }
  const warnings = sources.flatMap(({ warnings }) => warnings);
  if (!values.has("store.name") && settings.store.url) {
    settings.store.name = "postgres";
    origins.set("store.name", origins.get("store.url") ?? "");
  } else if (settings.store.name === "postgres" && !settings.store.url) {
    warnings.push(
      "store.name is postgres, but no server is named; set PROBE_STORE_URL, or store.url in the user settings",
    );
  }
  return { settings, origins, warnings };
}

/** A link could lead out of the project, so settings behind one do not count. */
function projectText(file: string): string {
  const isFolder = lstatSync(dirname(file), { throwIfNoEntry: false })?.isDirectory();
  return isFolder && lstatSync(file, { throwIfNoEntry: false })?.isFile() ? readSettingsText(file) : "";
}

/** Reads the files afresh, so that an edit counts at once in a running server. */
export function loadSettings(root: string | null): LoadedSettings {
  const userFile = userSettingsFile();
  const user: Source = {
    ...fileLayer(userFile, readSettingsText(userFile)),
    origin: () => userFile,
    locate: (path) => resolve(dirname(userFile), path),
  };
  const environment: Source = {
    ...environmentLayer(),
    origin: (key) => VARIABLES.get(key) ?? "",
    locate: (path) => resolve(path),
  };
  if (root === null) return merge([user, environment]);

  const file = projectSettingsFile(root);
  const layer = trustedPart(
    root,
    file,
    fileLayer(file, projectText(file)),
    new Map([...user.values, ...environment.values]),
  );
  const project: Source = { ...layer, origin: () => file, locate: (path) => join(root, pathInRoot(root, root, path)) };
  return merge([user, project, environment]);
}
