import { existsSync, realpathSync, statSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import * as z from "zod";
import type { Skipped } from "../files/skipped.ts";
import { INGESTED_FOLDER } from "../files/walk.ts";
import { refresh } from "../indexing/refresh.ts";
import { Worker } from "../indexing/worker.ts";
import type { Workspace } from "../project/workspace.ts";
import { ProbeError, UsageError } from "../runtime/errors.ts";
import type { Task } from "../runtime/task.ts";
import { MOST_INGEST_MEGABYTES, MOST_METADATA_CHARACTERS } from "../settings/limits.ts";
import { loadSettings } from "../settings/load.ts";
import { metadataSchema } from "../settings/schema.ts";
import { getFile } from "../store/files.ts";
import { keepFolder } from "./ingest/folder.ts";
import { type Kept, keep, type Outside, readOutside } from "./ingest/keep.ts";
import { defineOperation } from "./operation.ts";
import { pairsFlag, readPairs } from "./pairs.ts";
import { fields } from "./text/lines.ts";

export const sourceArgument = z.string().trim().min(1).max(2000);

const input = z.object({
  content: z
    .string()
    .min(1)
    .max(MOST_INGEST_MEGABYTES * 2 ** 20),
  source: sourceArgument.describe("Its id, such as a URL; the same id replaces"),
  format: z.enum(["text", "markdown", "html"]).optional().describe("Default: by its look"),
  metadata: metadataSchema.optional().describe("Names with strings or lists, for filters"),
});

interface Reply {
  source: string;
  /** Of one text. */
  file?: string;
  chunks_created: number;
  replaced: boolean;
  /** Of a folder: what was taken from it, and what was not. */
  files?: (Kept & { chunks_created: number })[];
  skipped?: Skipped[];
  warnings: string[];
}

type Options = Partial<Pick<Outside, "source" | "format" | "metadata">>;

function checkMetadata({ metadata = {} }: Options): void {
  if (JSON.stringify(metadata).length > MOST_METADATA_CHARACTERS)
    throw new UsageError(
      `The metadata has more than ${MOST_METADATA_CHARACTERS} characters; put long text in the content`,
    );
}

function indexKept(workspace: Workspace, kept: Kept[], task: Task) {
  return workspace.project().use(async (project) => {
    await refresh(project, { paths: kept.length === 1 ? kept.map(({ file }) => file) : [INGESTED_FOLDER] }, task);
    project.updater.embedLater(project);
    const files = kept.map((one) => ({ ...one, chunks_created: getFile(project.store, one.file)?.chunks ?? 0 }));
    const notices = kept.flatMap(({ source, notice }) => (notice ? `${source}: ${notice}` : []));
    return {
      files,
      chunks_created: files.reduce((sum, file) => sum + file.chunks_created, 0),
      replaced: files.some((file) => file.replaced),
      warnings: [...project.warnings, ...notices],
    };
  });
}

async function ingestBytes(workspace: Workspace, outside: Outside, task: Task): Promise<Reply> {
  const { root } = workspace.project();
  checkMetadata(outside);
  using worker = new Worker(task);
  const kept = keep(root, await readOutside(outside, worker, task));
  const { chunks_created, replaced, warnings } = await indexKept(workspace, [kept], task);
  return { source: kept.source, file: kept.file, chunks_created, replaced, warnings };
}

async function ingestFolder(workspace: Workspace, path: string, options: Options, task: Task): Promise<Reply> {
  const { root } = workspace.project();
  checkMetadata(options);
  if (join(root, sep).startsWith(join(realpathSync(path), sep)))
    throw new UsageError(`${path} holds this project, whose files are indexed already; name a folder of other files`);
  const source = options.source ?? path;
  const settings = loadSettings(root).settings.index;
  const { kept, skipped } = await keepFolder(root, { ...options, path, source }, settings, task);
  if (kept.length + skipped.length === 0) throw new ProbeError(`${path} is empty; nothing was changed`);
  return { source, ...(await indexKept(workspace, kept, task)), skipped };
}

export const ingest = defineOperation({
  input,
  run: (workspace, { content, ...rest }, task) =>
    ingestBytes(workspace, { ...rest, bytes: Buffer.from(content) }, task),
  command: {
    input: input.pick({ format: true }).extend({
      file: z
        .string()
        .min(1)
        .describe("A file in any format that probe reads, a folder of them, or - for standard input"),
      source: sourceArgument
        .optional()
        .describe(
          "Its id, such as a URL; the same id replaces (default: the file's path). A folder's begins its files' ids",
        ),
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
    failed: ({ files }) => files?.length === 0,
  },
  tool: {
    description: "Make outside text searchable, such as a fetched page or a note.",
    annotations: { readOnlyHint: false, destructiveHint: false, idempotentHint: true },
    text: fields,
  },
});

const MOST_FILE_MEGABYTES = 100;

/** For the command line, whose user may name any file or folder, or "-" for standard input. */
async function ingestFile(workspace: Workspace, file: string, options: Options, task: Task) {
  const isPiped = file === "-";
  if (!isPiped && !existsSync(file))
    throw new ProbeError(`${file} is not a file or a folder; name one, or - for standard input`);
  if (!isPiped && statSync(file).isDirectory()) return ingestFolder(workspace, resolve(file), options, task);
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
