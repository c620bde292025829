import * as z from "zod";
import { ALL_PROJECTS } from "../../operations/search/projects.ts";
import { search } from "../../operations/search.ts";
import { counted } from "../../runtime/wording.ts";
import { defineCommand } from "../command.ts";
import { pairsFlag, readPairs } from "../flags/pairs.ts";
import { renderHits } from "../terminal/hits.ts";
import { notifyRefresh } from "../terminal/locations.ts";
import { style } from "../terminal/style.ts";

export const command = defineCommand({
  input: search.input.omit({ detail: true }).extend({
    where: pairsFlag.describe("Only where this metadata has this value"),
    all_projects: z.boolean().optional().describe("Search this project and every registered one"),
    files: z.boolean().optional().describe("Show only where the hits are"),
  }),
  positionals: ["query"],
  flags: {
    top_k: { short: "k" },
    file_types: { name: "type", hint: "TYPE", description: "Only code, markdown, text, pdf, docx or html" },
    mode: { hint: "MODE", description: "hybrid (default), keyword or vector" },
    paths: { name: "path", hint: "GLOB" },
    exclude: { hint: "GLOB" },
    languages: { name: "lang", hint: "NAME" },
    extensions: { name: "ext", hint: "EXT" },
    rerank: { description: "Skip the reranker" },
    group: { hint: "GROUP", description: "Stop at the first (similar) or second (related) large gap in scores" },
    projects: { name: "project", hint: "NAME", description: "Search these registered projects instead" },
    where: { hint: "KEY=VALUE", keepCommas: true },
    files: { short: "l" },
  },
  run(workspace, { where, all_projects, files, ...input }, task) {
    const equalities = readPairs(where).map(([key, values]) => ({ [key]: { $in: values } }));
    const filter = equalities.length > 0 ? { $and: [input.filter ?? {}, ...equalities] } : input.filter;
    const projects = all_projects ? [ALL_PROJECTS] : input.projects;
    return search.run(workspace, { ...input, filter, projects, detail: files ? "locations" : "content" }, task);
  },
  render(result, { files }, workspace) {
    notifyRefresh(result.refreshed);
    const hits = renderHits(workspace, result.query, result.results);
    const footer = [
      result.results.length > 0 ? counted(result.results.length, "result") : "No results",
      !files && result.total_tokens > 0 && counted(result.total_tokens, "token"),
      "threshold_lowered" in result && result.threshold_lowered && `--min-score lowered to ${result.threshold_used}`,
      `${counted(result.sources_searched, "file")} searched`,
      `${Math.round(result.elapsed_seconds * 1000)} ms`,
    ];
    return files && hits ? hits : `${hits && `${hits}\n\n`}${style.dim(footer.filter(Boolean).join(" · "))}`;
  },
});
