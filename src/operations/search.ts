import * as z from "zod";
import { UsageError } from "../runtime/errors.ts";
import { MOST_QUERY_CHARACTERS } from "../settings/limits.ts";
import { defineOperation, READ_ONLY } from "./operation.ts";
import { pairsFlag, readPairs } from "./pairs.ts";
import { searchInput } from "./search/arguments.ts";
import { ALL_PROJECTS } from "./search/projects.ts";
import { runSearch } from "./search/run.ts";
import { readWords } from "./search/words.ts";
import { searchText } from "./text/search.ts";

export const search = defineOperation({
  input: searchInput,
  run: runSearch,
  command: {
    input: searchInput.omit({ detail: true }).extend({
      query: z
        .array(z.string())
        .default([])
        .describe("A question, a name or a pasted report; - reads it from standard input"),
      where: pairsFlag.describe("Only where this metadata has this value"),
      all_projects: z.boolean().optional().describe("Search this project and every registered one"),
      files: z.boolean().optional().describe("Show only where the hits are"),
      vimgrep: z.boolean().optional().describe("Print file:line:column:text, as editors read it"),
      names: z.boolean().optional().describe("Print only the files' names, for xargs"),
      null: z.boolean().optional().describe("The same, each ended by a zero byte, for xargs -0"),
    }),
    positionals: ["query"],
    flags: {
      top_k: { short: "k" },
      file_types: { name: "type", hint: "TYPE", description: "Only these types, such as code, markdown, pdf or xlsx" },
      mode: {
        hint: "MODE",
        description: "hybrid (default), keyword or vector; exact or regex for every matching line",
      },
      like: { hint: "FILE:LINE", description: "Find code like the definition there" },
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
    async run(workspace, { where, all_projects, files, vimgrep, names, null: zero, ...input }, task) {
      const { query, paths, notes } = await readWords(workspace, input.query);
      if (query.length > MOST_QUERY_CHARACTERS)
        throw new UsageError(
          `The query must be at most ${MOST_QUERY_CHARACTERS} characters; paste the part that tells`,
        );
      if (input.query.length === 0 && !input.like)
        throw new UsageError("QUERY is required, unless --like names a place; see probe search --help");
      const equalities = readPairs(where).map(([key, values]) => ({ [key]: { $in: values } }));
      const filter = equalities.length > 0 ? { $and: [input.filter ?? {}, ...equalities] } : input.filter;
      const projects = all_projects ? [ALL_PROJECTS] : input.projects;
      // An editor's list of matches is of no use unless it has them all.
      const wantsAll = vimgrep && (input.mode === "exact" || input.mode === "regex");
      const limits = wantsAll
        ? { top_k: input.top_k ?? Number.POSITIVE_INFINITY, max_tokens: input.max_tokens ?? Number.POSITIVE_INFINITY }
        : {};
      const detail = (files || names || zero) && !vimgrep ? "locations" : "content";
      const scope = { filter, projects, paths: paths.length > 0 ? [...(input.paths ?? []), ...paths] : input.paths };
      const reply = await runSearch(workspace, { ...input, ...limits, ...scope, query, detail }, task);
      return { ...reply, warnings: [...notes, ...reply.warnings] };
    },
  },
  tool: {
    description:
      "Search the project's code, docs and PDFs by meaning and keyword, or as grep does. Returns whole definitions and passages, scored from 0 to 1.",
    annotations: READ_ONLY,
    text: searchText,
    forTheRest: "narrow the search, or lower top_k",
  },
});
