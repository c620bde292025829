import { realpathSync } from "node:fs";
import { pathInRoot } from "../files/confine.ts";
import type { Asker } from "../runtime/asker.ts";
import { ProbeError } from "../runtime/errors.ts";
import { didYouMean } from "../runtime/wording.ts";
import { loadSettings } from "../settings/load.ts";
import { Project } from "./project.ts";
import { isFolder } from "./root.ts";
import type { RefreshListener } from "./updater/watching.ts";

export interface WorkspaceOptions {
  /** Null when probe was started outside any project. */
  root: string | null;
  /** The user chose the root with --root, rather than probe finding it. */
  isRootNamed?: boolean;
  /** What a relative path starts from, when that lies in the project. Otherwise it starts from the root. */
  workingFolder?: string;
  /** Given by a process that stays: see `Project`. */
  watching?: RefreshListener;
  /** Given where there may be a person to put questions to. */
  asker?(): Promise<Asker | undefined>;
  /** The most that one reply may hold, for callers that cannot take more. */
  replyTokens?: number;
}

/** The one door through which the command line and the MCP server reach projects: their own, and registered ones. */
export class Workspace {
  private readonly projects = new Map<string, Project>();

  constructor(readonly options: WorkspaceOptions) {}

  /** Names and roots, from the user's settings. */
  registered(): Map<string, string> {
    return new Map(Object.entries(loadSettings(null).settings.projects));
  }

  private rootOf(name: string | undefined): string {
    if (name === undefined) {
      if (this.options.root !== null) return this.options.root;
      throw new ProbeError(
        "No project here: probe does not index the home folder or / unasked. Start it in a project, name one with --root DIR, or register one with `probe projects add DIR`",
      );
    }
    const registered = this.registered();
    const root = registered.get(name);
    if (root === undefined) {
      throw new ProbeError(
        `No project is registered as "${name}"${didYouMean(name, [...registered.keys()])}; \`probe projects\` lists them`,
      );
    }
    if (!isFolder(root))
      throw new ProbeError(`Project "${name}" is gone from ${root}; \`probe projects remove ${name}\` forgets it`);
    return realpathSync(root);
  }

  /** The registered project of that name, or without one the project that probe was started in. */
  project(name?: string): Project {
    const root = this.rootOf(name);
    const project = this.projects.get(root) ?? new Project(root, this.options.watching);
    this.projects.set(root, project);
    return project;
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
