import * as z from "zod";
import { embedInBackground, index } from "../../operations/index.ts";
import { counted } from "../../runtime/wording.ts";
import { defineCommand } from "../command.ts";
import { notify } from "../terminal/notices.ts";

const MOST_FAILURES_SHOWN = 10;

export const command = defineCommand({
  input: index.input.extend({ background: z.boolean().optional() }),
  positionals: ["paths"],
  flags: { embed: { description: "Stop after the keyword index" }, background: { hidden: true } },
  run: async (workspace, input, task) =>
    input.background ? void (await embedInBackground(workspace, task)) : index.run(workspace, input, task),
  render(result) {
    if (!result) return "";
    for (const { path, error } of result.failed_files.slice(0, MOST_FAILURES_SHOWN))
      notify("warn", `${path} is skipped: ${error}`);
    if (result.files_failed > MOST_FAILURES_SHOWN)
      notify("warn", `${result.files_failed} files are skipped; \`probe list --skipped\` shows them all`);
    const state = [
      `${counted(result.total_files, "file")} and ${counted(result.total_chunks, "chunk")} in the index`,
      result.pending_embeddings > 0 && `${counted(result.pending_embeddings, "embedding")} pending`,
      result.failed_embeddings > 0 && `${counted(result.failed_embeddings, "embedding")} failed`,
    ];
    return `Indexed ${counted(result.files_indexed, "file")} (${counted(result.chunks_created, "chunk")}). ${state.filter(Boolean).join(", ")}.`;
  },
});
