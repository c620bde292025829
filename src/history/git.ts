/**
 * Runs git on an untrusted repository. Its configuration can name programs to run, files to include and remotes to
 * fetch from, and no list of overrides stays complete. So git never sees it: GIT_COMMON_DIR names a temporary folder
 * that leads to the repository's objects and refs, with our configuration and no hooks, attributes or remotes.
 */
import { copyFileSync, lstatSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import { ProbeError } from "../runtime/errors.ts";
import { removeFolder } from "../runtime/remove-folder.ts";
import { recordsOf } from "./records.ts";
import type { Repository } from "./repository.ts";

/** Git takes a larger file for binary, and does not compare it. */
const LARGEST_COMPARED_FILE = "1m";
const LONGEST_RECORD = 16_000;
const TIMEOUT_MINUTES = 5;

export class GitFailure extends ProbeError {}

function findGit(): string {
  // A relative entry would find a `git` that came with the repository.
  const folders = (process.env.PATH ?? "/usr/bin:/bin").split(delimiter).filter(isAbsolute);
  const git = folders.length > 0 && Bun.which("git", { PATH: folders.join(delimiter) });
  if (!git) throw new ProbeError("History search needs git, which is not on the PATH; install git");
  return git;
}

function furnish(folder: string, { commonFolder, extensions }: Repository): void {
  const core = [
    `repositoryformatversion = ${Number(extensions.length > 0)}`,
    "bare = true",
    `bigFileThreshold = ${LARGEST_COMPARED_FILE}`,
  ];
  writeFileSync(join(folder, "config"), ["[core]", ...core, "[extensions]", ...extensions, ""].join("\n"));
  for (const name of ["objects", "refs", "reftable", "packed-refs", "shallow"]) {
    const [original, copy] = [join(commonFolder, name), join(folder, name)];
    const stats = lstatSync(original, { throwIfNoEntry: false });
    if (stats?.isFile()) copyFileSync(original, copy);
    else if (stats?.isDirectory()) symlinkSync(original, copy, "junction");
    else if (name === "refs") mkdirSync(copy);
  }
}

export class Git {
  private readonly program = findGit();
  private readonly folder = mkdtempSync(join(tmpdir(), "probe-git-"));

  constructor(
    readonly repository: Repository,
    private readonly signal: AbortSignal | undefined,
  ) {
    try {
      furnish(this.folder, repository);
    } catch (error) {
      this[Symbol.dispose]();
      throw error;
    }
  }

  private environment(): Record<string, string | undefined> {
    return {
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"))),
      HOME: this.folder,
      XDG_CONFIG_HOME: this.folder,
      GIT_DIR: this.repository.gitFolder,
      GIT_COMMON_DIR: this.folder,
      GIT_CONFIG_NOSYSTEM: "1",
      GIT_ATTR_NOSYSTEM: "1",
      GIT_NO_REPLACE_OBJECTS: "1",
      GIT_LITERAL_PATHSPECS: "1",
      GIT_FLUSH: "0",
    };
  }

  /** Git's output in batches of records. Leaving the loop early stops git. */
  async *records(args: string[], input: string[] = [], separator: "\n" | "\0" = "\n"): AsyncGenerator<string[]> {
    this.signal?.throwIfAborted();
    const child = Bun.spawn([this.program, ...args], {
      cwd: this.folder,
      env: this.environment(),
      stdin: new Blob(input.map((line) => `${line}\n`)),
      stderr: "pipe",
      signal: this.signal,
      timeout: TIMEOUT_MINUTES * 60_000,
      windowsHide: true,
    });
    const complaints = child.stderr.text();
    try {
      yield* recordsOf(child.stdout, separator, LONGEST_RECORD);
      const code = await child.exited;
      this.signal?.throwIfAborted();
      // A comparison of two files ends with 1 when they differ.
      if (code === 0 || (code === 1 && args.includes("--no-index"))) return;
      const cause = (await complaints).trim().split("\n").at(-1)?.slice(0, 300) || "it was stopped";
      throw new GitFailure(`git could not read the history of ${this.repository.top} (${cause}); see \`git fsck\``);
    } finally {
      child.kill();
      await child.exited;
    }
  }

  async lines(args: string[], input: string[] = []): Promise<string[]> {
    return (await Array.fromAsync(this.records(args, input))).flat();
  }

  /** The full id of each named object, or undefined where the repository has none. */
  async resolve(names: string[]): Promise<(string | undefined)[]> {
    const lines = await this.lines(["cat-file", "--buffer", "--batch-check=%(objectname)"], names);
    return lines.map((line) => (line.includes(" ") ? undefined : line));
  }

  /** Puts a file where git runs, for as long as this lasts, and gives its name. */
  keep(bytes: Uint8Array): string {
    const name = `kept-${Bun.hash(bytes).toString(36)}`;
    writeFileSync(join(this.folder, name), bytes);
    return name;
  }

  [Symbol.dispose](): void {
    removeFolder(this.folder);
  }
}
