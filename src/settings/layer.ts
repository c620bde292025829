/** One source of settings, a file or the environment, as a flat map from dotted names to checked values. */
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { decodeText } from "../extract/decode.ts";
import { readRegularFile, whyUnreadable } from "../files/read.ts";
import { STATE_FOLDER } from "../files/walk.ts";
import { messageOf, ProbeError } from "../runtime/errors.ts";
import { configHome } from "../runtime/folders.ts";
import { parseOr } from "../runtime/validate.ts";
import { didYouMean } from "../runtime/wording.ts";
import { ROLES, SETTING_KEYS, type Settings, settingsSchema } from "./schema.ts";

export type Values = Map<string, unknown>;

export interface Layer {
  values: Values;
  warnings: string[];
}

const MOST_SETTINGS_BYTES = 2 ** 20;

export function projectSettingsFile(root: string): string {
  return join(root, STATE_FOLDER, "config.yaml");
}

/** With links resolved, since people keep this file among their dotfiles. */
export function userSettingsFile(): string {
  const path = join(configHome(), "probe/config.yaml");
  return existsSync(path) ? realpathSync(path) : path;
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function nest(values: Values): Record<string, unknown> {
  const tree: Record<string, unknown> = {};
  for (const [key, value] of values) {
    const steps = key.split(".");
    let node = tree;
    for (const step of steps.slice(0, -1)) {
      const child = node[step];
      node = node[step] = isMapping(child) ? child : {};
    }
    node[steps.at(-1) ?? ""] = value;
  }
  return tree;
}

/** The settings that these values give, with defaults. `name` says where a key was written, for the error. */
export function settingsFrom(values: Values, name: (key: string) => string): Settings {
  return parseOr(settingsSchema, nest(values), (path, problem) => {
    // A URL holds a password, even one that is malformed or under the wrong key.
    const mayBeSecret = path.join(".") === "store.url" || /, not ".*[@=]/.test(problem);
    return new ProbeError(`${name(path.join("."))} ${mayBeSecret ? problem.replace(/, not .*/, "") : problem}`);
  });
}

function flatten(file: string, key: string, value: unknown, layer: Layer): void {
  if (value === null || value === undefined) return;
  if (SETTING_KEYS.includes(key)) layer.values.set(key, value);
  else if (key && !SETTING_KEYS.some((known) => known.startsWith(`${key}.`))) {
    layer.warnings.push(`${file}: ${key} is not a setting${didYouMean(key, SETTING_KEYS)}, so it is ignored`);
  } else if (isMapping(value)) {
    for (const [name, child] of Object.entries(value))
      flatten(file, key ? `${key}.${name}` : name || '""', child, layer);
  } else if (key.startsWith("providers.") && typeof value === "string") layer.values.set(`${key}.name`, value);
  else
    throw new ProbeError(
      `${file}: ${key || "the file"} must be a set of keys and values; \`probe init\` writes an example`,
    );
}

/** "" if there is no such file. */
export function readSettingsText(file: string): string {
  if (!existsSync(file)) return "";
  try {
    const decoded = decodeText(readRegularFile(file, MOST_SETTINGS_BYTES));
    if ("text" in decoded) return decoded.text;
    throw new Error(decoded.unreadable);
  } catch (error) {
    throw new ProbeError(`${file} is ${whyUnreadable(error)}; mend or delete it`);
  }
}

function parseYaml(file: string, text: string): unknown {
  try {
    return Bun.YAML.parse(text);
  } catch (error) {
    // Bun's parser is quick to start, but only this one tells where the fault is.
    const yaml: typeof import("yaml") = require("yaml");
    const fault = yaml.parseDocument(text).errors[0]?.message.split(/:?\n/)[0];
    const pasted = text.split("\n").findIndex((line) => /^\s*\u00a0|:\u00a0/.test(line));
    const cause = pasted < 0 ? fault : `line ${pasted + 1} has a no-break space where a plain one belongs`;
    throw new ProbeError(`${file} is not valid YAML: ${cause ?? messageOf(error)}; mend or delete it`);
  }
}

export function fileLayer(file: string, text: string): Layer {
  const layer: Layer = { values: new Map(), warnings: [] };
  if (text === "") return layer;
  flatten(file, "", parseYaml(file, text), layer);
  settingsFrom(layer.values, (key) => `${file}: ${key}`);
  return { ...layer, warnings: layer.warnings.slice(0, 10) };
}

const PROVIDER_VARIABLES = { name: "PROVIDER", model: "MODEL", dimensions: "DIMENSIONS", base_url: "BASE_URL" };

/** The variable for each setting that has one. */
export const VARIABLES = new Map([
  ...ROLES.flatMap((role) =>
    Object.entries(PROVIDER_VARIABLES).map(
      ([field, suffix]) => [`providers.${role}.${field}`, `PROBE_${role.toUpperCase()}_${suffix}`] as const,
    ),
  ),
  ["index.background", "PROBE_BACKGROUND"],
  ...["name", "url", "namespace", "search"].map(
    (field) => [`store.${field}`, `PROBE_STORE_${field.toUpperCase()}`] as const,
  ),
  ["cache.max_mb", "PROBE_CACHE_MAX_MB"],
]);

export function environmentLayer(): Layer {
  const values: Values = new Map();
  for (const [key, variable] of VARIABLES) {
    const text = process.env[variable]?.trim();
    if (!text) continue;
    if (key === "index.background") values.set(key, !/^(0|false|no|off)$/i.test(text));
    else values.set(key, text);
  }
  if (values.size > 0) settingsFrom(values, (key) => VARIABLES.get(key) ?? key);
  return { values, warnings: [] };
}
