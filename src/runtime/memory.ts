import { readFile } from "node:fs/promises";

/** A process's resident memory in megabytes, or 0 where it cannot be read. */
export async function residentMegabytes(pid: number): Promise<number> {
  try {
    if (process.platform === "linux") {
      return Number(/VmRSS:\s*(\d+)/.exec(await readFile(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
    }
    return Number(await Bun.spawn(["/bin/ps", "-o", "rss=", "-p", String(pid)]).stdout.text()) / 1024;
  } catch {
    return 0;
  }
}
