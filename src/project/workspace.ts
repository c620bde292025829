import { realpathSync } from "node:fs";
import { basename, resolve, sep } from "node:path";
import { pathInRoot } from "../files/confine.ts";
import { realOrGiven } from "../files/read.ts";
import type { Asker } from "../runtime/asker.ts";
import { ProbeError } from "../runtime/errors.ts";
import { didYouMean } from "../runtime/wording.ts";
import { loadSettings } from "../settings/load.ts";
import { Project } from "./project.ts";
import { isFolder, worktreeRoot } from "./root.ts";
import type { RefreshListener } from "./updater/watching.ts";

export interface WorkspaceOptions {
  /** Null when probe was started outside any project. */
  root: string | null;
  /** The user chose the root with --root, rather than probe finding it. */
  isRootNamed?: boolean;
  /** What a relative path starts from, when that lies in the project. Otherwise it starts from the root. */
  workingFolder?: string;
  /** The folder from which the root was looked for, where that is not the working folder. */
  startFolder?: string;
  /** The further projects that an MCP client has open. */
  otherRoots?: string[];
  /** Given by a process that stays: see `Project`. */
  watching?: RefreshListener;
  /** Given where there may be a person to put questions to. */
  asker?(): Promise<Asker | undefined>;
  /** The most that one reply may hold, for callers that cannot take more. */
  replyTokens?: number;
  /** The same bound in bytes of UTF-8. */
  replyBytes?: number;
  /** For a budget that covers a reply as it is printed. */
  repliesInJson?: boolean;
}

/** The one door through which the command line and the MCP server reach projects: their own, and registered ones. */
export class Workspace {
  private readonly projects = new Map<string, Project>();

  constructor(readonly options: WorkspaceOptions) {}

  /** Names and roots: those in the user's settings and, where a client has several open, those too. */
  registered(): Map<string, string> {
    const registered = new Map(Object.entries(loadSettings(null).settings.projects));
    for (const root of this.clientRoots()) {
      if (!registered.values().some((known) => known === root))
        registered.set(registered.has(basename(root)) ? root : basename(root), root);
    }
    return registered;
  }

  private clientRoots(): string[] {
    const { root, otherRoots = [] } = this.options;
    return root !== null && otherRoots.length > 0 ? [root, ...otherRoots] : [];
  }

  /** The names and roots of the projects that a client has open, its first one first. Empty unless there are several. */
  openInClient(): [name: string, root: string][] {
    return this.clientRoots().flatMap((root) =>
      [...this.registered()].filter(([, known]) => known === root).slice(0, 1),
    );
  }

  /** A path names a project that is within reach anyway, or another worktree of one: agents work in those. */
  private rootAt(given: string, registered: string[]): string | undefined {
    const { root, workingFolder } = this.options;
    const folder = resolve(workingFolder ?? root ?? "", given);
    if (!isFolder(folder)) return undefined;
    const real = realpathSync(folder);
    const known = [...(root === null ? [] : [root]), ...registered];
    return known.includes(real) ? real : known.map((other) => worktreeRoot(other, real)).find(Boolean);
  }

  private rootOf(name: string | undefined): string {
    if (name === undefined) {
      if (this.options.root !== null) return this.options.root;
      throw new ProbeError(
        "No project here: probe does not index the home folder or / unasked. Start it in a project, name one with --root DIR, or register one with `probe projects add DIR`",
      );
    }
    const registered = this.registered();
    const root = registered.get(name) ?? this.rootAt(name, [...registered.values()]);
    if (root === undefined) {
      const hint = /[/\\]/.test(name)
        ? ", and it is no worktree of this repository; `probe projects add DIR` registers a folder"
        : `${didYouMean(name, [...registered.keys()])}; \`probe projects\` lists them`;
      throw new ProbeError(`No project is registered as "${name}"${hint}`);
    }
    if (!isFolder(root))
      throw new ProbeError(`Project "${name}" is gone from ${root}; \`probe projects remove ${name}\` forgets it`);
    return realpathSync(root);
  }

  /** What a reply must say when no project was named, and the one in use may not be the one that was meant. */
  private rootWarnings(root: string): string[] {
    const { isRootNamed, workingFolder, startFolder = workingFolder } = this.options;
    const isAbove = !isRootNamed && startFolder !== undefined && realOrGiven(startFolder).startsWith(root + sep);
    const [, ...others] = this.openInClient().map(([name]) => name);
    return [
      ...(isAbove ? [`The project's root is ${root}, above the working directory; --root names another`] : []),
      ...(others.length > 0
        ? [`This covers only ${root}; for the other open folders, give project: ${others.join(" or ")}`]
        : []),
    ];
  }

  /** The project of that name or path, or without one the project that probe was started in. */
  project(name?: string): Pick<Project, "root" | "use"> {
    const root = this.rootOf(name);
    const project = this.projects.getOrInsertComputed(root, () => new Project(root, this.options.watching));
    if (name !== undefined) return project;
    return {
      root,
      use: (work, options) =>
        project.use((open) => {
          open.warnings.push(...this.rootWarnings(root));
          return work(open);
        }, options),
    };
  }

  /** The folder that path arguments are relative to. */
  baseOf(root: string): string {
    const { workingFolder } = this.options;
    return workingFolder !== undefined &&
      `${workingFolder}/`.replaceAll("\\", "/").startsWith(`${root.replaceAll("\\", "/")}/`)
      ? workingFolder
      : root;
  }

  /** A path argument as a path from the root. Refuses one that leads outside. */
  pathIn(root: string, given: string): string {
    return pathInRoot(root, this.baseOf(root), given);
  }

  close(): void {
    for (const project of this.projects.values()) project.close();
  }
}
