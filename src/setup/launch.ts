/** Finds a command that will still start probe after an upgrade or a restart. */
import { lstatSync, readFileSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import { writeAtomically } from "../runtime/atomic-write.ts";
import { ProbeError } from "../runtime/errors.ts";
import { configHome, homeFolder } from "../runtime/folders.ts";
import { selfCommand } from "../runtime/self.ts";
import type { Entry, Launch } from "./clients/types.ts";
import { dataFolder } from "./data-folder.ts";
import { rememberFile, type Undo } from "./undo.ts";
import { isInside, real } from "./user-file.ts";

/** Whether the file is the running executable, or a copy of it. */
export function isThisProgram(path: string): boolean {
  const [other, own] = [statSync(path, { throwIfNoEntry: false }), statSync(process.execPath)];
  if (other?.size !== own.size) return false;
  return (other.dev === own.dev && other.ino === own.ino) || readFileSync(path).equals(readFileSync(process.execPath));
}

/** A home folder lasts as long as the settings in it do, wherever it lies. */
function isTemporary(path: string): boolean {
  if (/[\\/](_npx|bunx-[^\\/]*)[\\/]/.test(path)) return true;
  const home = homeFolder();
  return [tmpdir(), "/tmp", "/var/tmp", "/dev/shm", "/run/user"].some(
    (folder) => isInside(path, folder) && (!isInside(path, home) || isInside(folder, home)),
  );
}

/** Package managers keep each version in a folder of its own and move a link. The link is what lasts. */
function lastingPath(executable: string): string {
  const keg = /^(.*)\/Cellar\/([^/]+)\/[^/]+\/(.+)$/.exec(executable);
  const homebrew = keg ? [`${keg[1]}/opt/${keg[2]}/${keg[3]}`, `${keg[1]}/${keg[3]}`] : [];
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .filter(isAbsolute)
    .map((folder) => join(folder, Bun.isStandaloneExecutable ? "probe" : "bun"))
    .filter((path) => !isTemporary(path));
  return [...homebrew, ...onPath].find((path) => real(path) === real(executable)) ?? executable;
}

export interface Program {
  command: string[];
  /** Set when probe runs from a temporary folder, so that `command` names a copy that is yet to be made. */
  copyOf?: string;
}

export function lastingProgram(): Program {
  const [executable = process.execPath, ...args] = selfCommand();
  const command = [lastingPath(executable), ...args];
  const temporary = command.find(isTemporary);
  if (!temporary) return { command };
  if (!Bun.isStandaloneExecutable) {
    throw new ProbeError(`${temporary} is in a temporary folder; install probe somewhere lasting and run that one`);
  }
  // The install script upgrades the first of these. Whatever is there already is not ours to replace.
  const name = process.platform === "win32" ? "probe.exe" : "probe";
  const usual = join(homeFolder(), ".local/bin", name);
  if (isThisProgram(usual)) return { command: [usual] };
  const isTaken = lstatSync(usual, { throwIfNoEntry: false }) !== undefined;
  return { command: [isTaken ? join(dataFolder(), "bin", name) : usual], copyOf: executable };
}

export function makeCopy({ command: [path], copyOf }: Program, undo: Undo): void {
  if (!path || !copyOf) return;
  rememberFile(path, undo);
  writeAtomically(path, readFileSync(copyOf), 0o755);
}

/** Arguments that the user put after `mcp` are kept, their choice of replies too; a new root replaces the old. */
export function launchOf(program: Program, earlier: Entry | undefined, root?: string): Launch {
  const [command = "", ...args] = program.command;
  const old = earlier?.args ?? [];
  const added = old.includes("mcp") ? old.slice(old.indexOf("mcp") + 1) : [];
  const rootless = added.filter((arg, i) => !/^--root(=|$)/.test(arg) && added[i - 1] !== "--root");
  const replies = added.some((arg) => /^--replies(=|$)/.test(arg)) ? [] : ["--replies", "text"];
  const launch = { command, args: [...args, "mcp", ...replies, ...(root ? [...rootless, "--root", root] : added)] };
  // Some clients pass no variables on, and the server would then miss the user's settings.
  const isMoved = configHome() !== join(homeFolder(), ".config");
  return isMoved ? { ...launch, env: { XDG_CONFIG_HOME: configHome() } } : launch;
}
