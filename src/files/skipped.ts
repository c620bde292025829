import { languageOf } from "../chunk/languages.ts";
import { formatOf } from "../extract/formats.ts";
import { NOT_CHECKED_OUT, type Rules } from "./rules.ts";
import { walk } from "./walk.ts";

export interface Skipped {
  file: string;
  reason: string;
}

/** What the rules leave out, at or on the way to `paths`, or anywhere. A folder stands for all that is in it. */
export function skippedByRules({ root, rules }: { root: string; rules: Rules }, paths?: string[]): Skipped[] {
  const skipped: Skipped[] = [];
  Array.from(walk(root, rules, { file() {}, skipped: (file, reason) => skipped.push({ file, reason }) }, paths));
  return skipped;
}

/** Whether its owner would expect it to be indexed: no rule names it, and its name is not that of an image or the like. */
export function isOmission(path: string, reason: string): boolean {
  if (reason === NOT_CHECKED_OUT || reason.startsWith("unreadable")) return true;
  if (!reason.startsWith("too large")) return false;
  return formatOf(path) !== "plain" || languageOf(path, "") !== null || /\.(txt|log|xml)$/i.test(path);
}
