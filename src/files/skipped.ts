import type { Rules } from "./rules.ts";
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
