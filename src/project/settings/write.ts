import { writeAtomically } from "../../runtime/atomic-write.ts";
import { ProbeError, UsageError } from "../../runtime/errors.ts";
import { makeStateFolder } from "../state-folder.ts";
import { fileLayer, projectSettingsFile, readSettingsText, settingsFrom, userSettingsFile } from "./layer.ts";
import { isUserOnly } from "./trust.ts";

const OWNER_ONLY = 0o600;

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

  for (const [key, value] of Object.entries(changes)) {
    const steps = key.split(".");
    for (let depth = 1; depth < steps.length; depth++) {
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
