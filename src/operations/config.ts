import * as z from "zod";
import { KEY_VARIABLES } from "../models/catalog.ts";
import { UsageError } from "../runtime/errors.ts";
import { didYouMean } from "../runtime/wording.ts";
import { isMapping } from "../settings/layer.ts";
import { loadSettings } from "../settings/load.ts";
import { ROLES, SETTING_KEYS } from "../settings/schema.ts";
import { writeSettings } from "../settings/write.ts";
import { defineOperation } from "./operation.ts";

const MASK = "********";

function masked(key: string, value: unknown): unknown {
  if (typeof value !== "string") return value;
  if (key.endsWith(".api_key")) return MASK;
  // Up to the last @, since a password may hold any character.
  if (key === "store.url") return value.replace(/(?<=\/\/[^:]*:).*(?=@)/s, MASK).replace(/(?<=password=)[^&]*/g, MASK);
  return key.endsWith(".base_url") ? value.replace(/(?<=\/\/)[^/]*(?=@)|(?<=\?).*/g, MASK) : value;
}

function settingsInForce(root: string | null) {
  const { settings, origins, warnings } = loadSettings(root);
  for (const role of ROLES) {
    const provider = settings.providers[role];
    const variable = KEY_VARIABLES[provider.name]?.find((name) => process.env[name]);
    if (!variable || provider.api_key) continue;
    provider.api_key = MASK;
    origins.set(`providers.${role}.api_key`, variable);
  }
  const entries = SETTING_KEYS.map((key) => {
    const value = key.split(".").reduce<unknown>((node, step) => (isMapping(node) ? node[step] : undefined), settings);
    return { key, value: masked(key, value) ?? null, origin: origins.get(key) ?? "default" };
  });
  return { entries, warnings };
}

/** Values are YAML, so `5`, `true` and `[a, b]` mean what they would in the file. Names and keys are always text. */
function parseValue(key: string, text: string): unknown {
  if (/\.(name|model|base_url|api_key|url|namespace)$/.test(key)) return text;
  if (/\.(include|exclude)$/.test(key) && !text.startsWith("["))
    return text.split(/,(?![^{]*\})/).map((glob) => glob.trim());
  try {
    return Bun.YAML.parse(text);
  } catch {
    return text;
  }
}

export const config = defineOperation({
  input: z.object({
    action: z.enum(["get", "set", "unset"]).optional().describe("What to do instead of showing all settings"),
    key: z.string().optional().describe("A dotted name, such as search.top_k"),
    value: z.string().optional().describe("The value to set"),
    global: z.boolean().default(false).describe("The user's settings rather than the project's"),
  }),
  async run(workspace, { action, key = "", value, global }) {
    const isBelow = (setting: string) => !action || `${setting}.`.startsWith(`${key}.`);
    if (action && (!key || (action === "set") !== (value !== undefined))) {
      throw new UsageError(`Use it as: probe config ${action} KEY${action === "set" ? " VALUE" : ""}`);
    }
    if (action === "get" ? !SETTING_KEYS.some(isBelow) : action && !SETTING_KEYS.includes(key)) {
      const hint = didYouMean(SETTING_KEYS.includes(`${key}.name`) ? `${key}.name` : key, SETTING_KEYS);
      throw new UsageError(`${key} is not a setting${hint}; \`probe config\` lists them`);
    }
    const writes = action === "set" || action === "unset";
    const root = global ? null : writes ? workspace.project().root : workspace.options.root;
    const written = writes
      ? await writeSettings(root, { [key]: value === undefined ? undefined : parseValue(key, value) })
      : undefined;
    const { entries, warnings } = settingsInForce(root);
    const settings = entries.filter((entry) => isBelow(entry.key) && (action || entry.value !== null));
    return { settings, ...(action && settings.length === 1 ? settings[0] : {}), written, warnings };
  },
  command: { positionals: ["action", "key", "value"] },
});
