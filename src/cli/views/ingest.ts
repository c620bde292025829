import type { ingest } from "../../operations/ingest.ts";
import { counted } from "../../runtime/wording.ts";
import { oneLine } from "../terminal/style.ts";
import type { ViewOf } from "../view.ts";

export const view: ViewOf<typeof ingest> = {
  render: ({ source, replaced, chunks_created }) =>
    `${replaced ? "Replaced" : "Ingested"} ${oneLine(source)} (${counted(chunks_created, "chunk")})`,
};
