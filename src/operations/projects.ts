import { basename, resolve } from "node:path";
import * as z from "zod";
import { findRoot, isFolder, namedRoot } from "../project/root.ts";
import { ProbeError, UsageError } from "../runtime/errors.ts";
import { didYouMean } from "../runtime/wording.ts";
import { writeSettings } from "../settings/write.ts";
import { defineOperation } from "./operation.ts";

function add(registered: Map<string, string>, folder: string, chosenName: string | undefined): void {
  const root = namedRoot(folder);
  if (findRoot(root) === null)
    throw new UsageError(`${root} is the home folder or /, which is no project; name a folder inside it`);
  const earlier = [...registered].find(([, path]) => path === root)?.[0];
  const name = chosenName ?? earlier ?? basename(root);
  const taken = registered.get(name);
  if (taken !== undefined && taken !== root)
    throw new ProbeError(`"${name}" already names ${taken}; choose another with --name`);
  if (earlier !== undefined) registered.delete(earlier);
  registered.set(name, root);
}

function remove(registered: Map<string, string>, given: string): void {
  const name = registered.has(given) ? given : [...registered].find(([, path]) => path === resolve(given))?.[0];
  if (name === undefined)
    throw new ProbeError(
      `No project is registered as "${given}"${didYouMean(given, [...registered.keys()])}; \`probe projects\` lists them`,
    );
  registered.delete(name);
}

export const projects = defineOperation({
  input: z.object({
    action: z.enum(["add", "remove", "list"]).default("list").describe("What to do"),
    target: z.string().optional().describe("The folder to add (default: this project), or the name to remove"),
    name: z
      .string()
      .regex(/^[^*,]+$/, "must not be empty or hold * or a comma")
      .optional()
      .describe("The name to add it under (default: the folder's)"),
  }),
  async run(workspace, { action, target, name }) {
    const registered = workspace.registered();
    if (action === "add") add(registered, target ?? workspace.project().root, name);
    if (action === "remove") {
      if (target === undefined) throw new UsageError("Use it as: probe projects remove NAME");
      remove(registered, target);
    }
    if (action !== "list") await writeSettings(null, { projects: Object.fromEntries(registered) });
    return { projects: [...registered].map(([name, root]) => ({ name, root, exists: isFolder(root) })) };
  },
  command: { positionals: ["action", "target"], flags: { name: { hint: "NAME" } } },
});
