/** From outside bytes to a file in the project's ingested folder. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { guessExtension } from "../../extract/signature.ts";
import type { Metadata } from "../../extract/types.ts";
import { contentExclusion } from "../../files/defaults.ts";
import type { Ingested } from "../../files/ingested.ts";
import { formatIngested, ingestedPath } from "../../files/ingested.ts";
import { makeStateFolder } from "../../files/state-folder.ts";
import { readingCaps, type Worker } from "../../indexing/worker.ts";
import { writeAtomically } from "../../runtime/atomic-write.ts";
import { messageOf, ProbeError, UsageError } from "../../runtime/errors.ts";
import type { Task } from "../../runtime/task.ts";
import { MOST_INGEST_MEGABYTES } from "../../settings/limits.ts";

const EXTENSIONS = { text: "txt", markdown: "md", html: "html" };

export interface Outside {
  source: string;
  format?: keyof typeof EXTENSIONS;
  metadata?: Metadata;
  /** A file name that tells the format, unless `format` does. */
  name?: string;
  bytes: Uint8Array;
}

export interface Kept {
  source: string;
  file: string;
  replaced: boolean;
  notice?: string;
}

type Read = Ingested & { notice?: string };

/** Outside text is read like any file, and under the same caps. */
export async function readOutside(outside: Outside, worker: Worker, task: Task): Promise<Read> {
  const { name, format, bytes, source, metadata } = outside;
  const path = format ? `ingested.${EXTENSIONS[format]}` : (name ?? `ingested.${guessExtension(bytes)}`);
  const document = await worker.run("extract", { path, bytes }, readingCaps(bytes.length)).catch((error) => {
    task.signal?.throwIfAborted();
    throw new ProbeError(`${source} cannot be ingested: ${messageOf(error)}`);
  });
  const { text, pages, notice } = document;
  if (!text.trim()) throw new UsageError(`${source} holds no text; nothing was changed`);
  if (text.length > MOST_INGEST_MEGABYTES * 2 ** 20)
    throw new UsageError(`${source} has more than ${MOST_INGEST_MEGABYTES} MB of text; ingest it in parts`);
  const secret = contentExclusion(text, false);
  if (secret) throw new ProbeError(`${source} ${secret}; take that out and ingest it again`);
  return { source, metadata: { ...document.metadata, ...metadata }, pages, text, notice };
}

export function keep(root: string, { notice, ...ingested }: Read): Kept {
  const file = ingestedPath(ingested.source);
  makeStateFolder(root);
  const replaced = existsSync(join(root, file));
  writeAtomically(join(root, file), formatIngested(ingested));
  return { source: ingested.source, file, replaced, notice };
}
