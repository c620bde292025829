/** Ingests each file of a folder that would be indexed if the folder were a project. */
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { readRegularFile, whyUnreadable } from "../../files/read.ts";
import { type IndexSettings, loadRules } from "../../files/rules.ts";
import type { Skipped } from "../../files/skipped.ts";
import { whyTooMuchText } from "../../files/text-size.ts";
import { type FoundFile, STATE_FOLDER, walk } from "../../files/walk.ts";
import { Worker } from "../../indexing/worker.ts";
import { ProbeError } from "../../runtime/errors.ts";
import type { Task } from "../../runtime/task.ts";
import { type Kept, keep, type Outside, readOutside } from "./keep.ts";

interface Folder extends Pick<Outside, "format" | "metadata"> {
  path: string;
  /** What each file's source begins with. */
  source: string;
}

/** A file's source is its folder's and its path from there, as if it had been ingested by itself. */
function sourceOf({ path, source }: Folder, file: string): string {
  return source === path ? join(path, file) : `${source.replace(/\/$/, "")}/${file}`;
}

export async function keepFolder(root: string, folder: Folder, settings: IndexSettings, task: Task) {
  const real = realpathSync(folder.path);
  const files: FoundFile[] = [];
  const skipped: Skipped[] = [];
  // The project's own globs speak of its paths, not of this folder's.
  const rules = loadRules(real, { ...settings, include: [], exclude: [] });
  Array.from(
    walk(real, rules, {
      file: (file) => file.path.startsWith(`${STATE_FOLDER}/`) || files.push(file),
      skipped: (file, reason) => skipped.push({ file, reason }),
    }),
  );
  const inOrder = (a: string, b: string) => (a < b ? -1 : 1);
  const kept: Kept[] = [];
  using worker = new Worker(task);
  for (const [done, file] of files.sort((a, b) => inOrder(a.path, b.path)).entries()) {
    const { path, size } = file;
    task.progress?.({ label: "Ingesting", done, total: files.length, unit: "files" });
    const source = sourceOf(folder, path);
    const read = async () => {
      const bytes = readRegularFile(join(real, path), size * 2);
      const excess = whyTooMuchText(file, bytes);
      if (excess) throw new ProbeError(excess);
      return readOutside({ ...folder, source, name: path, bytes }, worker, task);
    };
    const ingested = await read().catch((error: unknown) => {
      task.signal?.throwIfAborted();
      const reason = error instanceof ProbeError ? error.message.replace(source, "it") : whyUnreadable(error);
      skipped.push({ file: path, reason: reason.replace(/^it cannot be ingested: |; nothing was changed$/, "") });
    });
    // A failure to write is the project's fault, not the file's, and does end the run.
    if (ingested) kept.push(keep(root, { ...ingested, folder: folder.source.replace(/\/$/, "") }));
  }
  return { kept, skipped: skipped.sort((a, b) => inOrder(a.file, b.file)) };
}
