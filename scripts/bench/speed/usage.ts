/** Memory and CPU time of a process with all its descendants, from /proc. */
import { readdirSync, readFileSync } from "node:fs";

/** A process can end between being listed and being read. */
function unlessGone<T>(read: () => T, otherwise: T): T {
  try {
    return read();
  } catch {
    return otherwise;
  }
}

function procFile(pid: number, name: string): string {
  return unlessGone(() => readFileSync(`/proc/${pid}/${name}`, "utf8"), "");
}

function tree(pid: number): number[] {
  const threads = unlessGone(() => readdirSync(`/proc/${pid}/task`), []);
  const children = threads.flatMap((id) => procFile(pid, `task/${id}/children`).match(/\d+/g) ?? []);
  return [pid, ...children.map(Number).flatMap(tree)];
}

function statusMb(pid: number, field: "VmRSS" | "VmHWM"): number {
  return (Number(procFile(pid, "status").match(`${field}:\\s*(\\d+)`)?.[1] ?? 0) * 1024) / 1e6;
}

export function residentMb(pid: number): number {
  return tree(pid).reduce((sum, each) => sum + statusMb(each, "VmRSS"), 0);
}

export function cpuMs(pid: number): number {
  const stats = tree(pid).map((each) => procFile(each, "stat"));
  // Its own and its ended children's times follow the name, which may hold spaces, in hundredths of a second.
  const ticks = stats.flatMap((stat) => stat.slice(stat.lastIndexOf(")")).split(" ").slice(12, 16));
  return ticks.reduce((sum, value) => sum + Number(value) * 10, 0);
}

/** Sampled, because the peak that `wait` reports is one process's, and starts at its parent's size. */
export function watchMemory(pid: number, everyMs = 100) {
  let peak = 0;
  const peakMb = () => {
    peak = Math.max(peak, residentMb(pid), statusMb(pid, "VmHWM"));
    return peak;
  };
  const timer = setInterval(peakMb, everyMs);
  return { peakMb, [Symbol.dispose]: () => clearInterval(timer) };
}
