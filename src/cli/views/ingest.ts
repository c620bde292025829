import type { ingest } from "../../operations/ingest.ts";
import { counted } from "../../runtime/wording.ts";
import { oneLine } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

const MOST_SKIPPED_SHOWN = 20;

export const view: ViewOf<typeof ingest> = {
  render({ source, replaced, chunks_created, files, skipped = [] }) {
    const chunks = counted(chunks_created, "chunk");
    if (!files) return `${replaced ? "Replaced" : "Ingested"} ${oneLine(source)} (${chunks})`;
    const unshown = skipped.length - MOST_SKIPPED_SHOWN;
    return [
      `Ingested ${counted(files.length, "file")} from ${oneLine(source)} (${chunks})`,
      ...skipped.slice(0, MOST_SKIPPED_SHOWN).map(({ file, reason }) => oneLine(`Left out ${file}: ${reason}`)),
      ...(unshown > 0 ? [`Left out ${unshown} more; --json lists them all`] : []),
    ].join("\n");
  },
};
