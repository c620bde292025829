/** How much memory another process holds. Each system has its own way to ask. */
import { readFile } from "node:fs/promises";

/** Gives bytes. It throws, or gives no positive number, where it does not work. */
type Gauge = (pid: number) => Promise<number>;

const procFile: Gauge = async (pid) =>
  Number(/VmRSS:\s*(\d+)/.exec(await readFile(`/proc/${pid}/status`, "utf8"))?.[1]) * 1024;

const ps: Gauge = async (pid) =>
  Number(await Bun.spawn(["/bin/ps", "-o", "rss=", "-p", String(pid)], { stderr: "ignore" }).stdout.text()) * 1024;

/** Opens its library on first use, and once. */
function nativeGauge(open: (ffi: typeof import("bun:ffi")) => (pid: number) => number): Gauge {
  let read: Promise<(pid: number) => number> | undefined;
  return async (pid) => {
    read ??= import("bun:ffi").then(open);
    return (await read)(pid);
  };
}

/** `ps` is setuid on macOS, so a sandbox will not start it. */
const libproc = nativeGauge(({ dlopen }) => {
  const PROC_PIDTASKINFO = 4;
  const { proc_pidinfo } = dlopen("libSystem.B.dylib", {
    proc_pidinfo: { args: ["i32", "i32", "u64", "ptr", "i32"], returns: "i32" },
  }).symbols;
  return (pid) => {
    // struct proc_taskinfo: the virtual size, then the resident size.
    const info = new BigUint64Array(12);
    return proc_pidinfo(pid, PROC_PIDTASKINFO, 0, info, info.byteLength) > 0 ? Number(info[1]) : 0;
  };
});

const kernel32 = nativeGauge(({ dlopen }) => {
  const PROCESS_QUERY_LIMITED_INFORMATION = 0x1000;
  const { OpenProcess, K32GetProcessMemoryInfo, CloseHandle } = dlopen("kernel32.dll", {
    OpenProcess: { args: ["u32", "i32", "u32"], returns: "u64" },
    K32GetProcessMemoryInfo: { args: ["u64", "ptr", "u32"], returns: "i32" },
    CloseHandle: { args: ["u64"], returns: "i32" },
  }).symbols;
  return (pid) => {
    const handle = OpenProcess(PROCESS_QUERY_LIMITED_INFORMATION, 0, pid);
    if (!handle) return 0;
    // PROCESS_MEMORY_COUNTERS: two 32-bit fields, the peak working set, then the working set.
    const counters = new BigUint64Array(9);
    const isRead = K32GetProcessMemoryInfo(handle, counters, counters.byteLength);
    CloseHandle(handle);
    return isRead ? Number(counters[2]) : 0;
  };
});

const GAUGES: Partial<Record<string, Gauge[]>> = { linux: [procFile, ps], darwin: [libproc, ps], win32: [kernel32] };

/** A process's resident memory in megabytes, or undefined where it cannot be read. */
export async function residentMegabytes(pid: number, platform: string = process.platform): Promise<number | undefined> {
  for (const gauge of GAUGES[platform] ?? [ps]) {
    const bytes = await gauge(pid).catch(() => 0);
    if (bytes > 0) return bytes / 2 ** 20;
  }
  return undefined;
}
