import type { install } from "../../operations/install.ts";
import { harmless } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof install> = {
  render({ dry_run, registered, guidance, provider, notes }) {
    const lines = registered.flatMap(({ title, file, also_in = [], command, args, plugin }) => [
      `${dry_run ? "Would register" : "Registered"} probe${plugin ? " and its plugin" : ""} with ${title}, in ${[file, ...also_in].join(" and ")}`,
      `  ${[command, ...args].join(" ")}`,
    ]);
    const written = guidance.map(({ kind, file }) => `${dry_run ? "Would write" : "Wrote"} probe's ${kind} to ${file}`);
    lines.push(...new Set(written));
    if (provider) lines.push(`${dry_run ? "Would set" : "Set"} the provider to ${provider.name}, in ${provider.file}`);
    const closing =
      dry_run || registered.length + guidance.length === 0
        ? "No changes made."
        : "Restart the agent and ask it about your project. probe indexes on the first search.";
    return harmless([...lines, ...notes, closing].join("\n"));
  },
};
