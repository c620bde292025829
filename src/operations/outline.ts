import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { isComponent } from "../chunk/code/components.ts";
import { grammarAsset } from "../chunk/languages.ts";
import { estimateTokens } from "../chunk/size.ts";
import { ingestedPath } from "../files/ingested.ts";
import { filtersFromRoot, scopeOf } from "../project/filters.ts";
import type { OpenProject } from "../project/project.ts";
import { refreshFirst } from "../project/refresh.ts";
import type { Workspace } from "../project/workspace.ts";
import { bytesOf } from "../runtime/bytes.ts";
import { ProbeError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { counted } from "../runtime/wording.ts";
import { MOST_TOKENS } from "../settings/limits.ts";
import { allFiles, type FileRow, getFile } from "../store/files.ts";
import { defineOperation, projectArgument, READ_ONLY } from "./operation.ts";
import { type Candidate, fileCandidates } from "./outline/entries.ts";
import { hasHeadings } from "./outline/headings.ts";
import { mapCandidates } from "./outline/map.ts";
import { indexedFile } from "./read.ts";
import { type Outline, outlineText } from "./text/outline.ts";

const MAP_TOKENS = 2000;
/** An empty reply, with the warning that says so, takes nearly this. */
const LEAST_TOKENS = 30;
/** No line takes less. */
const LEAST_LINE_TOKENS = 2;

const input = z.object({
  path: z.string().min(1).optional().describe("A file, folder or glob; default the project"),
  max_tokens: z.int().min(LEAST_TOKENS).max(MOST_TOKENS).optional().describe("Budget (2000 for a map)"),
  project: projectArgument,
});

type Input = z.output<typeof input> & { json?: boolean };

/** The reply with as many of the first candidates as fit, when it is printed in the form that was asked for. */
function fitted(
  { options }: Workspace,
  { json }: Input,
  tokens: number,
  candidates: Candidate[],
  warnings: string[],
): Outline {
  const room = Math.min(tokens, options.replyTokens ?? tokens);
  const entries = candidates.slice(0, room / LEAST_LINE_TOKENS).map(({ file, entry }) => {
    let made: ReturnType<typeof entry> | undefined;
    return { file, entry: () => (made ??= entry()) };
  });
  function replyOf(count: number): Outline {
    const files = [...Map.groupBy(entries.slice(0, count), ({ file }) => file)]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([file, own]) => ({
        file,
        symbols: own.map(({ entry }) => entry()).sort((a, b) => a.start_line - b.start_line || b.end_line - a.end_line),
      }));
    const cure = room < tokens ? "narrow the path" : "raise max_tokens or narrow the path";
    const cut = `Left out ${counted(candidates.length - count, "symbol")}; ${cure}`;
    return { files, warnings: count < candidates.length ? [...warnings, cut] : warnings };
  }
  function fits(count: number): boolean {
    const reply = replyOf(count);
    const printed =
      (json ?? options.repliesInJson)
        ? JSON.stringify(reply)
        : [outlineText(reply), ...reply.warnings].join("\n\nwarning: ");
    return estimateTokens(`${printed}\n`) <= room && bytesOf(printed) <= (options.replyBytes ?? bytesOf(printed));
  }
  // Doubling first keeps from reading the files of lines that are far from fitting.
  let [low, high] = [0, 1];
  while (high < entries.length && fits(high)) [low, high] = [high, high * 2];
  if (high >= entries.length && fits(entries.length)) return replyOf(entries.length);
  for (high = Math.min(high, entries.length); high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return replyOf(low);
}

async function outlineFile(workspace: Workspace, project: OpenProject, request: Input, given: string, task: Task) {
  const { store, warnings } = project;
  const { path } = await indexedFile(workspace, project, given, task);
  return store.read(() => {
    const file = getFile(store, path);
    const candidates = file ? fileCandidates(store, file) : [];
    if (candidates.length > 0)
      return fitted(workspace, request, request.max_tokens ?? Number.POSITIVE_INFINITY, candidates, warnings);
    const lack = file && hasHeadings(file) ? "headings" : "definitions that probe can parse";
    return { files: [{ file: path, symbols: [] }], warnings: [...warnings, `${path} has no ${lack}; read it instead`] };
  });
}

/** A few build files and style sheets are to be expected, but a map must not pass for whole when much of the code is missing. */
function unparsedWarning(files: FileRow[]): string[] {
  const code = files.filter((file) => !hasHeadings(file));
  const unparsed = code.filter(
    ({ language, path }) => !language || !(grammarAsset(language, path) || isComponent(language)),
  );
  if (unparsed.length * 4 <= code.length) return [];
  const languages = [...new Set(unparsed.flatMap(({ language }) => language ?? []))].slice(0, 3).join(", ");
  return [`The map leaves out ${counted(unparsed.length, "file")} that probe cannot parse (${languages})`];
}

async function outlineMany(workspace: Workspace, project: OpenProject, request: Input, task: Task) {
  const { store, warnings } = project;
  const { path, max_tokens = MAP_TOKENS } = request;
  const filters = filtersFromRoot(workspace, project, path === undefined ? {} : { paths: [path] });
  await refreshFirst(project, task);
  return store.read(() => {
    const scope = scopeOf(project, filters);
    const files = allFiles(store).filter(({ skipped }) => !skipped);
    const { inside = [], outside = [] } = Object.groupBy(files, ({ id }) =>
      !scope || scope.has(id) ? "inside" : "outside",
    );
    const candidates = mapCandidates(store, inside, outside, max_tokens / LEAST_LINE_TOKENS);
    if (inside.length > 0 && candidates.length === 0)
      warnings.push(`No definition or heading in ${counted(inside.length, "file")}; \`probe list\` shows them`);
    else warnings.push(...unparsedWarning(inside));
    return fitted(workspace, request, max_tokens, candidates, warnings);
  });
}

function run(workspace: Workspace, request: Input, task: Task): Promise<Outline> {
  return workspace.project(request.project).use((project) => {
    const { path } = request;
    if (path === undefined) return outlineMany(workspace, project, request, task);
    if (existsSync(join(project.root, ingestedPath(path)))) return outlineFile(workspace, project, request, path, task);
    const place = join(project.root, workspace.pathIn(project.root, path));
    const found = existsSync(place) ? statSync(place) : undefined;
    if (!found && !/[*?[{]/.test(path))
      throw new ProbeError(`${path} does not exist; \`probe list\` shows the indexed files`);
    return found?.isFile()
      ? outlineFile(workspace, project, request, path, task)
      : outlineMany(workspace, project, request, task);
  });
}

export const outline = defineOperation({
  input,
  run,
  command: {
    positionals: ["path"],
    flags: {
      max_tokens: { description: "Budget for the whole reply (default: 2000 for a map, none for a file)" },
      project: { hint: "NAME" },
    },
  },
  tool: {
    description: "A file's definitions or headings, or a map of a folder's most used definitions.",
    annotations: READ_ONLY,
    text: (result) => outlineText(result),
    aliases: { file_path: "path", file: "path" },
    forTheRest: "narrow the path",
  },
});
