import { existsSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import * as z from "zod";
import { countLineBreaks } from "../chunk/locate.ts";
import { ingestedPath } from "../files/ingested.ts";
import { skippedByRules } from "../files/skipped.ts";
import { refresh } from "../indexing/refresh.ts";
import type { OpenProject } from "../project/project.ts";
import type { Workspace } from "../project/workspace.ts";
import { bytesOf, withinBytes } from "../runtime/bytes.ts";
import { ProbeError, UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { counted } from "../runtime/wording.ts";
import { chunksOfFile, textOf } from "../store/chunks.ts";
import { type FileRow, getFile } from "../store/files.ts";
import { defineOperation, projectArgument, READ_ONLY } from "./operation.ts";
import { header, numbered } from "./text/lines.ts";

const input = z.object({
  file_path: z.string().min(1).optional().describe("FILE, FILE:A-B, or the source of ingested text"),
  symbol: z.string().trim().min(1).max(1000).optional().describe("A definition, or a heading of the file"),
  line_start: z.int().min(1).optional(),
  line_end: z.int().min(1).optional(),
  context_lines: z.int().min(0).default(0).describe("More lines on each side"),
  page: z.int().min(1).optional().describe("Only this page of a PDF"),
  offset: z.int().min(0).default(0).describe("Characters to skip in a long line"),
  project: projectArgument,
});

async function fileAt(project: OpenProject, path: string, given: string, task: Task): Promise<FileRow> {
  const { root, store } = project;
  if (!existsSync(join(root, path)))
    throw new ProbeError(`${given} does not exist; \`probe list\` shows the indexed files`);
  if (statSync(join(root, path)).isDirectory()) throw new ProbeError(`${given} is a folder; name a file in it`);
  await refresh(project, { paths: [path] }, task);
  const file = getFile(store, path);
  if (file && !file.skipped) return file;
  const reason = file?.skipped ?? skippedByRules(project, [path])[0]?.reason ?? "it is git's or probe's own data";
  throw new ProbeError(`${given} is not indexed, so it cannot be read: ${reason}`);
}

/**
 * Text is read from the index, after a refresh of that one file, so nothing can be read that may not be indexed.
 * A name means the project's file first: ingested text can always be reached by its own path.
 */
export async function indexedFile(
  workspace: Workspace,
  project: OpenProject,
  given: string,
  task: Task,
): Promise<FileRow> {
  const ingested = ingestedPath(given);
  const hasSource = existsSync(join(project.root, ingested));
  try {
    const file = await fileAt(project, workspace.pathIn(project.root, given), given, task);
    if (hasSource) {
      const path = relative(workspace.baseOf(project.root), join(project.root, ingested));
      project.warnings.push(`This is the project's file; for the text ingested as ${given}, read ${path}`);
    }
    return file;
  } catch (error) {
    if (!hasSource || !(error instanceof ProbeError)) throw error;
    return fileAt(project, ingested, given, task);
  }
}

function linesOfPage(
  chunks: { page: number | null; line: number; text: string }[],
  page: number,
  path: string,
): [number, number] {
  const pages = chunks.at(-1)?.page;
  if (!pages) throw new UsageError(`${path} has no pages; ask for lines instead`);
  const own = chunks.filter((chunk) => chunk.page === page);
  const [first, last] = [own[0], own.at(-1)];
  if (!first || !last) throw new ProbeError(`${path} has no text on page ${page}; its text ends on page ${pages}`);
  return [first.line, last.line + countLineBreaks(last.text.trimEnd())];
}

/** How much of the text fits in so many bytes, with a number before each line. */
function reach(text: string, firstLine: number, bytes = Number.POSITIVE_INFINITY): number {
  let [length, left, number] = [0, bytes, firstLine];
  for (const line of text.split(/(?<=\n)/)) {
    left -= `${number++}\t`.length;
    if (bytesOf(line) > left) return length + withinBytes(line, left).length;
    left -= bytesOf(line);
    length += line.length;
  }
  return length;
}

interface Place {
  path: string;
  /** The first and the last line. */
  lines?: [number, number];
  symbol?: string;
}

/** A name that ends like a range, such as the source `ticket:12`, means itself if there is such a file. */
function splitRange(workspace: Workspace, { root }: OpenProject, given: string): Place {
  const [, path, first, sign, last] = /^(.+?):(\d+)(?:([-:])(\d*))?$/.exec(given) ?? [];
  const isName = () => [join(root, ingestedPath(given)), resolve(workspace.baseOf(root), given)].some(existsSync);
  if (!path || isName()) return { path: given };
  if (sign === ":" && last)
    throw new UsageError(`${given} could mean lines or a column; write ${path}:${first}-${last} for those lines`);
  if (Number(first) === 0) throw new UsageError(`Lines count from 1, so ${given} is no place`);
  return { path, lines: [Number(first), sign === "-" ? Number(last || Number.POSITIVE_INFINITY) : Number(first)] };
}

async function placeOf(
  workspace: Workspace,
  project: OpenProject,
  { file_path, symbol }: z.output<typeof input>,
  task: Task,
): Promise<Place> {
  const given = file_path === undefined ? undefined : splitRange(workspace, project, file_path);
  const file = given && (await indexedFile(workspace, project, given.path, task));
  if (symbol) {
    const found = await (await import("./read/symbol.ts")).findSymbol(project, symbol, file, task);
    return { ...found, lines: given?.lines ?? found.lines };
  }
  if (!file) throw new UsageError("Say what to read: give a file (file_path), or a symbol");
  return { path: file.path, lines: given?.lines };
}

function readText(workspace: Workspace, request: z.output<typeof input>, task: Task) {
  const { context_lines, page, offset } = request;
  return workspace.project(request.project).use(async (project) => {
    const { path, lines: range, symbol } = await placeOf(workspace, project, request, task);
    const { line_start = range?.[0], line_end = range?.[1] } = request;
    if (line_start && line_end !== undefined && line_end < line_start)
      throw new UsageError(`The lines ${line_start}:${line_end} end before they start; swap them`);
    const { file, chunks } = project.store.read(() => {
      const file = getFile(project.store, path);
      return {
        file,
        chunks: chunksOfFile(project.store, file?.id ?? 0).map((chunk) => ({ ...chunk, text: textOf(chunk) })),
      };
    });
    const lines = chunks
      .map(({ text }) => text)
      .join("")
      .split(/(?<=\n)/);
    const [pageStart, pageEnd] = page ? linesOfPage(chunks, page, path) : [1, lines.length];
    const first = Math.max(pageStart, (line_start ?? 1) - context_lines);
    const last = Math.min(pageEnd, (line_end ?? pageEnd) + context_lines);
    if (first > last) throw new ProbeError(`${path} has no such lines; ask for lines from ${pageStart} to ${pageEnd}`);

    const wanted = lines
      .slice(first - 1, last)
      .join("")
      .slice(offset);
    const limit = reach(wanted, first, workspace.options.replyBytes);
    const truncated = limit < wanted.length;
    const content = truncated ? wanted.slice(0, wanted.lastIndexOf("\n", limit - 1) + 1 || limit) : wanted;
    const wholeLines = countLineBreaks(content);
    return {
      file: path,
      type: file?.type,
      symbol,
      start_line: first,
      end_line: truncated ? first + Math.max(0, wholeLines - 1) : last,
      total_lines: lines.length,
      /** The arguments that give the rest. */
      next: truncated
        ? {
            line_start: first + wholeLines,
            line_end: line_end || page ? last : undefined,
            context_lines: context_lines ? 0 : undefined,
            offset: wholeLines ? (offset ? 0 : undefined) : offset + limit,
          }
        : undefined,
      content,
      warnings: project.warnings,
    };
  });
}

export const read = defineOperation({
  input,
  run: readText,
  command: {
    input: input.pick({ file_path: true, symbol: true, page: true, project: true }).extend({
      lines: z
        .string()
        .regex(/^([1-9]\d*)?([:-]([1-9]\d*)?)?$/, "must look like 10:40, 10: or :40")
        .optional()
        .describe("Only these lines"),
      line_numbers: z.boolean().optional().describe("Start each line with its number"),
    }),
    positionals: ["file_path"],
    flags: {
      file_path: { name: "file" },
      symbol: { hint: "NAME" },
      lines: { hint: "A:B" },
      line_numbers: { short: "n" },
      project: { hint: "NAME" },
    },
    run(workspace, { lines = "", ...input }, task) {
      const [first, last = first] = lines.split(/[:-]/);
      const range = { line_start: Number(first) || undefined, line_end: Number(last) || undefined };
      return readText(workspace, { ...input, ...range, context_lines: 0, offset: 0 }, task);
    },
  },
  tool: {
    description: "Read a file, some lines or a symbol. Documents come as Markdown.",
    annotations: READ_ONLY,
    text: (result) =>
      `${header(result)} (of ${counted(result.total_lines, "line")})\n${numbered(result.content, result.start_line)}`,
    // What other replies call them.
    aliases: { start_line: "line_start", end_line: "line_end", file: "file_path", path: "file_path" },
  },
});
