import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import type { Workspace } from "./workspace.ts";

function escaped(path: string): string {
  return path.replace(/[*?[\]\\{}]| $/g, "\\$&");
}

/**
 * A path or glob argument as a pattern from the root. A name that exists is taken literally, like `app/[id]`.
 * One with no slash that does not, like `*.ts` or `fixtures`, matches at any depth.
 */
export function globFromRoot(workspace: Workspace, root: string, given: string): string {
  const path = workspace.pathIn(root, given);
  if (path === "") return "*";
  if (existsSync(join(root, path))) return `/${escaped(path)}`;
  const prefix = workspace.pathIn(root, ".");
  if (!isAbsolute(given) && !given.slice(0, -1).includes("/")) return `${prefix && `/${escaped(prefix)}`}/**/${given}`;
  return `/${path}`;
}
