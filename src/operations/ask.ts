import * as z from "zod";
import { describeProvider } from "../models/catalog.ts";
import { createLanguageModel } from "../models/index.ts";
import type { Workspace } from "../project/workspace.ts";
import { ProbeError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { WEAK_SCORE } from "../search/rank/confidence.ts";
import type { Hit } from "../search/reply/hit.ts";
import { loadSettings } from "../settings/load.ts";
import { checkCitations } from "./ask/citations.ts";
import { citationOf, promptFor } from "./ask/prompt.ts";
import { defineOperation } from "./operation.ts";
import { queryArgument, searchInput } from "./search/arguments.ts";
import { search } from "./search.ts";
import { header, numbered, paragraphs, words } from "./text/lines.ts";

const { top_k, max_tokens, paths, exclude, file_types, projects } = searchInput.shape;

const input = z.object({
  question: queryArgument.describe("A question about the project"),
  top_k: top_k.describe("Most passages to answer from (default 10)"),
  max_tokens: max_tokens.describe("Budget for the passages (default 4096)"),
  paths,
  exclude,
  file_types,
  projects,
});

const NO_MODEL =
  "No language model is set up, so these are only the passages; for an answer, run `probe config set providers.llm.name ollama --global` (or openai)";

/** Beside a good hit, one that is this far below it distracts a model more than it helps. */
const LEAST_SHARE_OF_BEST = 0.4;

/** `onText` gets the answer in pieces, as the model writes it. */
export async function answerQuestion(
  workspace: Workspace,
  { question, ...scope }: z.output<typeof input>,
  task: Task,
  onText?: (text: string) => void,
) {
  const { llm } = loadSettings(workspace.options.root).settings.providers;
  const model = createLanguageModel(llm);
  const { results, refreshed, warnings } = await search.run(
    workspace,
    searchInput.parse({ query: question, ...scope }),
    task,
  );
  const best = results[0]?.score ?? 0;
  const passages = results
    .filter(({ score }) => best >= WEAK_SCORE && score >= best * LEAST_SHARE_OF_BEST)
    .map((hit, index) => ({ ...hit, number: index + 1, content: hit.content ?? "" }));
  const reply = { question, model: describeProvider("llm", llm), refreshed, warnings };
  if (!model || passages.length === 0) {
    const message = passages.length > 0 ? NO_MODEL : "Nothing relevant was found, so no model was asked";
    return { ...reply, answer: null, message, sources: [], passages };
  }

  const cited = new Set<number>();
  let answer = "";
  for await (const text of checkCitations(model.complete(promptFor(question, passages), task), passages, cited)) {
    answer += text;
    onText?.(text);
  }
  if (!answer.replace(/\[\d+\]/g, "").trim())
    throw new ProbeError(`${reply.model} gave an empty answer; ask again, or set another providers.llm.model`);
  if (cited.size === 0) warnings.push("The answer cites no passage; its sources are all that the model was given");
  const sources = passages
    .filter(({ number }) => cited.size === 0 || cited.has(number))
    .map((passage) => {
      const { number, project, file, source, start_line, end_line, page, symbol, header_path } = passage;
      return {
        number,
        location: citationOf(passage),
        project,
        file,
        source,
        start_line,
        end_line,
        page,
        symbol,
        header_path,
      };
    });
  return { ...reply, answer, sources };
}

function answerText(reply: Awaited<ReturnType<typeof answerQuestion>>): string {
  const cited = (place: (typeof reply.sources)[number] | (Omit<Hit, "pieces"> & { number: number })) =>
    words(
      `[${place.number}]`,
      header({ ...place, symbol: place.symbol ?? place.header_path }),
      place.project && `(project ${place.project})`,
      place.source && `(source ${place.source})`,
      place.page !== null && `(page ${place.page})`,
    );
  if (reply.answer !== null) return paragraphs(reply.answer.trim(), reply.sources.map(cited).join("\n"));
  const passages = reply.passages.map(
    (passage) => `${cited(passage)}\n${numbered(passage.content, passage.start_line)}`,
  );
  return paragraphs(reply.message, ...passages);
}

export const ask = defineOperation({
  input,
  run: answerQuestion,
  command: {
    positionals: ["question"],
    flags: {
      top_k: { short: "k" },
      file_types: { name: "type", hint: "TYPE", description: "Only these types, such as code, markdown, pdf or xlsx" },
      paths: { name: "path", hint: "GLOB" },
      exclude: { hint: "GLOB" },
      projects: { name: "project", hint: "NAME", description: "Answer from these registered projects instead" },
    },
  },
  tool: {
    description:
      "Have the user's language model answer a question from the project's passages, with cited sources. Slower than probe_search.",
    annotations: { readOnlyHint: true, openWorldHint: true },
    text: answerText,
    forTheRest: "lower max_tokens, and narrow the paths",
    isListed({ options }) {
      try {
        return loadSettings(options.root).settings.providers.llm.name !== "none";
      } catch {
        // The other tools must still be listed, and any of them reports what is wrong with the settings.
        return false;
      }
    },
  },
});
