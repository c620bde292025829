import { counted } from "../runtime/wording.ts";

const MOST_SHOWN = 3;

/** Warnings for files that were not read for certain, or not in full. */
export function noticeWarnings(files: { path: string; notice: string | null }[]): string[] {
  const warnings = files.flatMap(({ path, notice }) => (notice ? `${path}: ${notice}` : []));
  if (warnings.length <= MOST_SHOWN) return warnings;
  const rest = counted(warnings.length - MOST_SHOWN, "more file");
  return [...warnings.slice(0, MOST_SHOWN), `\`probe list\` shows such notices for ${rest}`];
}
