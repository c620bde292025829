import { type FSWatcher, mkdirSync, rmSync, watch, writeFileSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { bearsOnRules } from "../files/rules.ts";
import { STATE_FOLDER } from "../files/walk.ts";
import { codeOf, messageOf } from "../runtime/errors.ts";
import { within } from "../runtime/pace.ts";

/** Past this many events the system may have dropped some, and a sweep is no slower anyway. */
const MOST_EVENTS = 4000;
const SYNC_TIMEOUT_MS = 500;

/** Linux watches one folder at a time. The others watch a whole tree at no cost for each folder. */
const WATCHES_TREES = process.platform !== "linux";

/** Collects the paths that have changed. It watches the folders that the walk enters, and so no ignored one. */
export class Watcher {
  /** Why it has stopped, if it has. */
  failure: string | undefined;
  private readonly folders = new Map<string, FSWatcher>();
  private marks: FSWatcher | undefined;
  private readonly awaitedMarks = new Map<string, () => void>();
  private changed = new Set<string>();
  private events = 0;

  constructor(
    private readonly root: string,
    private readonly markFolder: string,
    private readonly onChange: () => void,
  ) {
    try {
      mkdirSync(markFolder, { recursive: true });
      this.marks = watch(markFolder, (_, name) => this.awaitedMarks.get(name ?? "")?.()).on("error", (error) =>
        this.fail(error),
      );
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    const isQuota = codeOf(error) === "ENOSPC" || codeOf(error) === "EMFILE";
    this.failure = isQuota
      ? "the system's limit on file watches is reached; raise fs.inotify.max_user_watches"
      : messageOf(error);
    this.close();
    this.changed.add("");
  }

  /** Marks a path as changed. "" is the whole project. */
  note(path: string): void {
    const parent = dirname(path) === "." ? "" : dirname(path);
    if (path === ".git" || path === STATE_FOLDER || (WATCHES_TREES && !this.isWatched(parent))) return;
    this.changed.add(++this.events > MOST_EVENTS ? "" : bearsOnRules(basename(path)) ? parent : path);
    this.onChange();
  }

  private isWatched(folder: string): boolean {
    return this.folders.has(folder);
  }

  add(folder: string): void {
    if (this.failure || this.isWatched(folder)) return;
    const tree = WATCHES_TREES ? this.folders.get("") : undefined;
    try {
      const listener = (_: string, name: string | null) =>
        this.note(name ? join(folder, name).replaceAll(sep, "/") : "");
      this.folders.set(
        folder,
        tree ??
          watch(join(this.root, folder), { recursive: WATCHES_TREES }, listener).on("error", (error) =>
            this.fail(error),
          ),
      );
    } catch (error) {
      // A folder that has just gone, or that cannot be read, holds nothing to index.
      if (!["ENOENT", "ENOTDIR", "EACCES"].includes(codeOf(error) ?? "")) this.fail(error);
    }
  }

  /** Events arrive in order, so once that of a file written now is here, every earlier change has been seen. */
  async sync(): Promise<void> {
    if (this.failure) return;
    const name = crypto.randomUUID();
    const { promise, resolve } = Promise.withResolvers<true>();
    this.awaitedMarks.set(name, () => resolve(true));
    try {
      writeFileSync(join(this.markFolder, name), "");
      rmSync(join(this.markFolder, name));
      if (!(await within(SYNC_TIMEOUT_MS, promise))) this.changed.add("");
    } catch {
      this.changed.add("");
    } finally {
      this.awaitedMarks.delete(name);
    }
  }

  get hasChanges(): boolean {
    return this.changed.size > 0;
  }

  /** Hands over the changed paths. A changed folder may be new or newly ignored, so the next walk decides its watches. */
  take(): string[] {
    const paths = this.changed.has("") ? [""] : [...this.changed];
    [this.changed, this.events] = [new Set(), 0];
    for (const path of paths) if (this.isWatched(path)) this.forget(path);
    return paths;
  }

  private forget(top: string): void {
    for (const [folder, watcher] of this.folders) {
      if (top !== "" && folder !== top && !folder.startsWith(`${top}/`)) continue;
      if (!WATCHES_TREES || folder === "") watcher.close();
      this.folders.delete(folder);
    }
  }

  close(): void {
    this.forget("");
    this.marks?.close();
  }
}
