import type { install } from "../../operations/install.ts";
import { harmless } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof install> = {
  render({ dry_run, registered, provider, notes }) {
    const lines = registered.flatMap(({ title, file, command, args, plugin }) => [
      `${dry_run ? "Would register" : "Registered"} probe${plugin ? " and its plugin" : ""} with ${title}, in ${file}`,
      `  ${[command, ...args].join(" ")}`,
    ]);
    if (provider) lines.push(`${dry_run ? "Would set" : "Set"} the provider to ${provider.name}, in ${provider.file}`);
    const closing =
      dry_run || registered.length === 0
        ? "No changes made."
        : "Restart the agent and ask it about your project. probe indexes on the first search.";
    return harmless([...lines, ...notes, closing].join("\n"));
  },
};
