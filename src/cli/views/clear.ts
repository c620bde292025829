import type { clear } from "../../operations/clear.ts";
import { counted } from "../../runtime/wording.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof clear> = {
  render({ files_removed, cache_bytes_removed }, { cache }) {
    const cached = cache
      ? `emptied the vector cache (${(cache_bytes_removed / 1e6).toFixed(1)} MB)`
      : "its vectors in the cache; --cache drops other projects' too";
    return `Dropped the index of ${counted(files_removed, "file")} and ${cached}. Settings and ingested text are kept.`;
  },
};
