/** What this machine lets a test do, and ways to watch processes. */
import { chmodSync } from "node:fs";
import { SCRATCH } from "./binary.ts";

function works(...command: string[]): boolean {
  return Bun.which(command[0] ?? "") !== null && Bun.spawnSync(command).success;
}

/** Permissions do not bind root, so as root this prefix runs a command without the capabilities that override them. */
export const UNPRIVILEGED = process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] : [];

export const canDropPrivileges = works(...UNPRIVILEGED, "true");
export const canMount = works("unshare", "-rm", "mount", "-t", "tmpfs", "tmpfs", SCRATCH);
export const canLeaveNetwork = works("unshare", "-rn", "true");
export const canTrace = works("strace", "-o", "/dev/null", "true");

/** Inside a user namespace this limit is the namespace's own. */
export const WATCH_LIMIT = "/proc/sys/user/max_inotify_watches";
export const canLimitWatches = works("unshare", "-r", "sh", "-c", `echo 3 > ${WATCH_LIMIT}`);

/** Sets a file's mode until the end of the block. */
export function withMode(path: string, mode: number): Disposable {
  chmodSync(path, mode);
  return { [Symbol.dispose]: () => chmodSync(path, 0o755) };
}

/** Polls until `check` gives something true, and gives that. */
export async function eventually<T>(check: () => T | Promise<T>, seconds = 60): Promise<T> {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await Bun.sleep(25)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Still false after ${seconds} seconds: ${check}`);
}

function processes() {
  const ps = Bun.spawnSync(["ps", "-axww", "-o", "pid=,ppid=,stat=,command="]);
  return ps.stdout
    .toString()
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([pid, , state]) => Number(pid) !== ps.pid && !state?.startsWith("Z"))
    .map(([pid, parent, , ...command]) => ({ pid: Number(pid), parent: Number(parent), command: command.join(" ") }));
}

export function childrenOf(parent: number): number[] {
  return processes().flatMap((entry) => (entry.parent === parent ? entry.pid : []));
}

export function processesNaming(text: string): number[] {
  return processes().flatMap((entry) => (entry.command.includes(text) ? entry.pid : []));
}

export function allEnded(pids: number[]): Promise<boolean> {
  return eventually(() => !processes().some(({ pid }) => pids.includes(pid)), 15);
}
