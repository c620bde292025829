/** `install --plugin`: the skills as a plugin, from a marketplace written out of the binary. Codex reads this format too. */
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import marketplace from "../../.claude-plugin/marketplace.json";
import manifest from "../../plugin/.claude-plugin/plugin.json";
import { writeAtomically } from "../runtime/atomic-write.ts";
import { ProbeError } from "../runtime/errors.ts";
import type { Client } from "./clients/types.ts";
import { dataFolder } from "./data-folder.ts";
import { SKILLS } from "./skill-texts.ts";

const PLUGIN = `${manifest.name}@${marketplace.name}`;

const folderFor = (client: Client) => join(dataFolder(), `${client.name}-plugin`);

/** This copy declares no server: that is registered by its full path, and a second would list each tool twice. */
export async function installPlugin(client: Client): Promise<void> {
  const folder = folderFor(client);
  writeAtomically(join(folder, ".claude-plugin/marketplace.json"), JSON.stringify(marketplace));
  writeAtomically(join(folder, "plugin/.claude-plugin/plugin.json"), JSON.stringify(manifest));
  for (const [name, text] of Object.entries(SKILLS)) {
    writeAtomically(join(folder, "plugin/skills", name, "SKILL.md"), text);
  }
  const install = client.name === "codex" ? "add" : "install";
  for (const args of [
    ["marketplace", "add", folder],
    [install, PLUGIN],
  ]) {
    const result = await client.run?.(["plugin", ...args]);
    if (!result?.ok) throw new ProbeError(`${client.name} plugin ${args[0]} failed:\n${result?.output}`);
  }
}

/** Whether there was one to remove. */
export async function removePlugin(client: Client): Promise<boolean> {
  const folder = folderFor(client);
  if (!existsSync(folder)) return false;
  if (client.isPresent()) {
    await client.run?.(["plugin", "remove", PLUGIN]);
    await client.run?.(["plugin", "marketplace", "remove", marketplace.name]);
  }
  rmSync(folder, { recursive: true });
  return true;
}
