import { lstatSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { pathInRoot } from "../files/confine.ts";
import { escapeWildcards } from "../files/wildcard.ts";
import type { Workspace } from "./workspace.ts";

function exists(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/**
 * A path or glob argument as a pattern from the root. As much of it as exists is taken literally, like `app/[id]` in
 * `app/[id]/*.tsx`. One with no slash that does not exist, like `*.ts` or `fixtures`, matches at any depth.
 */
export function globFromRoot(workspace: Workspace, root: string, given: string): string {
  const path = pathInRoot(root, workspace.baseOf(root), given, { keepLinksOut: true });
  if (path === "") return "*";
  const steps = path.split("/");
  const missing = steps.findIndex((_, depth) => !exists(join(root, ...steps.slice(0, depth + 1))));
  if (missing === -1) return `/${escapeWildcards(path)}`;
  const prefix = workspace.pathIn(root, ".");
  if (!isAbsolute(given) && !given.slice(0, -1).includes("/"))
    return `${prefix && `/${escapeWildcards(prefix)}`}/**/${given}`;
  return `/${steps.map((step, depth) => (depth < missing ? escapeWildcards(step) : step)).join("/")}`;
}
