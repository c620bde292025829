import type { Document } from "yaml";
import { makeStateFolder } from "../files/state-folder.ts";
import { writeAtomically } from "../runtime/atomic-write.ts";
import { ProbeError, UsageError } from "../runtime/errors.ts";
import { fileLayer, projectSettingsFile, readSettingsText, settingsFrom, userSettingsFile } from "./layer.ts";
import { ROLES, SETTING_KEYS } from "./schema.ts";
import { isUserOnly } from "./trust.ts";

const OWNER_ONLY = 0o600;

/** Removals of what a file says about a provider that is being replaced: its model and key suit no other. */
function leftovers(document: Document, changes: Record<string, unknown>): Record<string, undefined> {
  const replaced = ROLES.filter((role) => {
    const [before, after] = [document.getIn(["providers", role, "name"]), changes[`providers.${role}.name`]];
    return before && after && before !== after;
  });
  const keys = SETTING_KEYS.filter((key) => replaced.some((role) => key.startsWith(`providers.${role}.`)));
  return Object.fromEntries(keys.map((key) => [key, undefined]));
}

/**
 * Sets values by dotted name in a project's file, or with a null root in the user's, and gives the file's path.
 * Undefined removes a setting. Comments and other settings stay. Nothing is written unless the result is valid.
 */
export async function writeSettings(root: string | null, changes: Record<string, unknown>): Promise<string> {
  const { isMap, isScalar, parseDocument } = await import("yaml");
  for (const key of Object.keys(changes)) {
    if (root !== null && isUserOnly(key))
      throw new UsageError(`${key} counts only in the user's settings; add --global`);
  }
  try {
    settingsFrom(new Map(Object.entries(changes)), (key) => key);
  } catch (error) {
    throw error instanceof ProbeError ? new UsageError(error.message) : error;
  }
  if (root !== null) makeStateFolder(root);
  const file = root === null ? userSettingsFile() : projectSettingsFile(root);
  const text = readSettingsText(file);
  const document = parseDocument(text);
  if (document.errors.length > 0 || !isMap(document.contents)) fileLayer(file, text);
  if (!isMap(document.contents)) Object.assign(document, { contents: document.createNode({}) });

  for (const [key, value] of Object.entries({ ...leftovers(document, changes), ...changes })) {
    const steps = key.split(".");
    for (let depth = 1; depth < steps.length; depth++) {
      const dotted = [...steps.slice(0, depth - 1), steps.slice(depth - 1).join(".")];
      if (document.hasIn(dotted)) document.deleteIn(dotted);
      // A section may be empty, or a provider written as just its name.
      const section = document.getIn(steps.slice(0, depth), true);
      if (isScalar(section))
        document.setIn(steps.slice(0, depth), document.createNode(section.value ? { name: section.value } : {}));
    }
    if (value !== undefined) document.setIn(steps, value);
    else if (document.hasIn(steps)) document.deleteIn(steps);
  }
  fileLayer(file, document.toString());
  writeAtomically(file, document.toString(), root === null ? OWNER_ONLY : undefined);
  return file;
}
