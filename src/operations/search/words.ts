/** Reads what follows `probe search` on the command line. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Workspace } from "../../project/workspace.ts";

/** People leave the quotes off a question, and end with a path as they would for grep. `-` stands for standard input. */
export async function readWords(
  workspace: Workspace,
  words: string[],
): Promise<{ query: string; paths: string[]; notes: string[] }> {
  const base = workspace.baseOf(workspace.project().root);
  const exists = (word: string) => /^[^\n\0]{1,1000}$/.test(word) && existsSync(resolve(base, word));
  const lastWord = words.findLastIndex((word, at) => at === 0 || !/[/\\.]/.test(word) || !exists(word));
  const [asked, paths] = [words.slice(0, lastWord + 1), words.slice(lastWord + 1)];
  const last = asked.length > 1 ? asked.at(-1) : undefined;
  const notes =
    paths.length > 0
      ? [`Searched only ${paths.join(", ")}; to search for a path as a word, quote the whole query`]
      : [];
  if (last && paths.length === 0 && (exists(last) || /^\S*(?:\/$|\*\.\w|\*\*)/.test(last)))
    notes.push(`"${last}" was taken as a word; to search only there, give --path "${last}"`);
  const query = asked.join(" ");
  const piped = query === "-" && !process.stdin.isTTY ? (await Bun.stdin.text()).replace(/\r?\n$/, "") : "";
  return { query: piped || query, paths, notes };
}
