import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import * as z from "zod";
import { contentExclusion } from "../files/defaults.ts";
import { formatIngested, type Ingested, ingestedPath } from "../files/ingested.ts";
import { makeStateFolder } from "../files/state-folder.ts";
import { refresh } from "../indexing/refresh.ts";
import { readingCaps, Worker } from "../indexing/worker.ts";
import type { Workspace } from "../project/workspace.ts";
import { writeAtomically } from "../runtime/atomic-write.ts";
import { messageOf, ProbeError, UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { MOST_INGEST_MEGABYTES, MOST_METADATA_CHARACTERS } from "../settings/limits.ts";
import { metadataSchema } from "../settings/schema.ts";
import { getFile } from "../store/files.ts";
import { defineOperation } from "./operation.ts";
import { pairsFlag, readPairs } from "./pairs.ts";

export const sourceArgument = z.string().trim().min(1).max(2000);
const EXTENSIONS = { text: "txt", markdown: "md", html: "html" };

const input = z.object({
  content: z
    .string()
    .min(1)
    .max(MOST_INGEST_MEGABYTES * 2 ** 20)
    .describe("The text"),
  source: sourceArgument.describe("Its id, such as a URL; the same id replaces"),
  format: z.enum(["text", "markdown", "html"]).optional().describe("Default: by its look"),
  metadata: metadataSchema.optional().describe("Names with strings or lists, for filters"),
});

interface Outside extends Omit<z.output<typeof input>, "content"> {
  /** A file name that tells the format, unless `format` does. */
  name?: string;
  bytes: Uint8Array;
}

function guessFormat(bytes: Uint8Array): string {
  const start = Buffer.from(bytes.subarray(0, 200)).toString();
  if (start.startsWith("%PDF-")) return "pdf";
  return /^\s*<(!doctype html|html|head|body)\b/i.test(start) ? "html" : "md";
}

/** Outside text is read like any file, and under the same caps. */
async function extracted({ name, format, bytes, source, metadata }: Outside, task: Task): Promise<Ingested> {
  const path = format ? `ingested.${EXTENSIONS[format]}` : (name ?? `ingested.${guessFormat(bytes)}`);
  using worker = new Worker(task);
  const document = await worker.run("extract", { path, bytes }, readingCaps(bytes.length)).catch((error) => {
    task.signal?.throwIfAborted();
    throw new ProbeError(`${source} cannot be ingested: ${messageOf(error)}`);
  });
  if (!document.text.trim()) throw new UsageError(`${source} holds no text; nothing was changed`);
  if (document.text.length > MOST_INGEST_MEGABYTES * 2 ** 20)
    throw new UsageError(`${source} has more than ${MOST_INGEST_MEGABYTES} MB of text; ingest it in parts`);
  const secret = contentExclusion(document.text, false);
  if (secret) throw new ProbeError(`${source} ${secret}; take that out and ingest it again`);
  return { source, metadata: { ...document.metadata, ...metadata }, pages: document.pages, text: document.text };
}

async function ingestBytes(workspace: Workspace, outside: Outside, task: Task) {
  const { root } = workspace.project();
  if (JSON.stringify(outside.metadata ?? {}).length > MOST_METADATA_CHARACTERS)
    throw new UsageError(
      `The metadata has more than ${MOST_METADATA_CHARACTERS} characters; put long text in the content`,
    );
  const path = ingestedPath(outside.source);
  const text = formatIngested(await extracted(outside, task));
  makeStateFolder(root);
  const replaced = existsSync(join(root, path));
  writeAtomically(join(root, path), text);
  return workspace.project().use(async (project) => {
    await refresh(project, { paths: [path] }, task);
    project.updater.embedLater(project);
    return {
      source: outside.source,
      file: path,
      chunks_created: getFile(project.store, path)?.chunks ?? 0,
      replaced,
      warnings: project.warnings,
    };
  });
}

export const ingest = defineOperation({
  input,
  run: (workspace, { content, ...rest }, task) =>
    ingestBytes(workspace, { ...rest, bytes: Buffer.from(content) }, task),
  command: {
    input: input.pick({ format: true }).extend({
      file: z.string().min(1).describe("A file in any format that probe reads, or - for standard input"),
      source: sourceArgument
        .optional()
        .describe("Its id, such as a URL; the same id replaces (default: the file's path)"),
      meta: pairsFlag.describe("Metadata for filters; a repeated key, or one that starts with list:, makes a list"),
    }),
    positionals: ["file"],
    flags: {
      source: { hint: "ID" },
      meta: { hint: "KEY=VALUE", keepCommas: true },
      format: { description: "How to read it (default: by its name, else its look)" },
    },
    run(workspace, { file, source, format, meta }, task) {
      const entries = readPairs(meta).map(([key, values]) => {
        if (key.startsWith("list:")) return [key, values.flatMap((value) => value.split(","))];
        return [key, values.length > 1 ? values : values[0]];
      });
      return ingestFile(
        workspace,
        file,
        { source, format, metadata: metadataSchema.parse(Object.fromEntries(entries)) },
        task,
      );
    },
  },
  tool: {
    description: "Make outside text searchable, such as a fetched page or a note.",
    annotations: { readOnlyHint: false, destructiveHint: false, idempotentHint: true },
  },
});

const MOST_FILE_MEGABYTES = 100;

/** For the command line, whose user may name any file, or "-" for standard input. */
async function ingestFile(workspace: Workspace, file: string, options: Partial<Omit<Outside, "bytes">>, task: Task) {
  const isPiped = file === "-";
  if (!isPiped && (!existsSync(file) || statSync(file).isDirectory()))
    throw new ProbeError(`${file} is not a file; name one, or - for standard input`);
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of (isPiped ? Bun.stdin : Bun.file(file)).stream()) {
    size += piece.length;
    if (size > MOST_FILE_MEGABYTES * 2 ** 20)
      throw new UsageError(`${file} is larger than ${MOST_FILE_MEGABYTES} MB; ingest it in parts`);
    pieces.push(piece);
  }
  const bytes = Buffer.concat(pieces);
  const source = options.source ?? (isPiped ? `stdin:${Bun.SHA256.hash(bytes, "hex").slice(0, 12)}` : resolve(file));
  return ingestBytes(workspace, { ...options, source, bytes, name: isPiped ? undefined : file }, task);
}
