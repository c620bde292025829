import { setPriority } from "node:os";
import type { Subprocess } from "bun";
import { ProbeError } from "../runtime/errors.ts";
import { residentMegabytes } from "../runtime/memory.ts";
import { selfCommand } from "../runtime/self.ts";
import type { Jobs } from "./jobs.ts";

export interface Caps {
  seconds: number;
  megabytes: number;
}

/** What reading one batch of files may cost. A large document gets more time. */
export function readingCaps(bytes: number): Caps {
  return { seconds: Math.round(30 + (bytes / 2 ** 20) * 10), megabytes: 1536 };
}

/** The job was stopped for passing a cap. Running it again would end the same way. */
export class OverCap extends ProbeError {}

/** The worker crashed, or something else killed it. */
export class WorkerDied extends ProbeError {}

/** JavaScriptCore's best compiler takes more time than it saves in a few seconds of work. */
const WITHOUT_TOP_TIER = { BUN_JSC_useFTLJIT: "0" };

const CAP_CHECK_MS = 100;
const LOWEST_PRIORITY = 19;

export function lowerPriority(pid: number): void {
  try {
    setPriority(pid, LOWEST_PRIORITY);
  } catch {
    // It has ended already, or the system does not allow it. The work is the same either way.
  }
}

/**
 * A second probe process that runs one job at a time. Unlike a thread, it can be killed in the middle of native code,
 * its crash harms nothing else, and its memory goes back to the system.
 */
export class Worker implements Disposable {
  private child: Subprocess | undefined;
  private reply = Promise.withResolvers<unknown>();

  constructor(private readonly options: { signal?: AbortSignal; lowPriority?: boolean; isBrief?: boolean }) {}

  private start(): Subprocess {
    const child = Bun.spawn([...selfCommand(), "--worker"], {
      stdio: ["ignore", "ignore", "ignore"],
      // Bun then has the system kill the worker when this process dies, even if the worker is stuck.
      env: { ...process.env, BUN_FEATURE_FLAG_NO_ORPHANS: "1", ...(this.options.isBrief && WITHOUT_TOP_TIER) },
      windowsHide: true,
      ipc: ({ output, error }: { output?: unknown; error?: string }, sender) => {
        if (sender !== this.child) return;
        if (error === undefined) this.reply.resolve(output);
        else this.reply.reject(new ProbeError(error));
      },
      onExit: (ended, code, signal) => {
        if (ended === this.child)
          this.stop(new WorkerDied(`A worker process ended unexpectedly (${signal ?? code}); run this again`));
      },
    });
    if (this.options.lowPriority) lowerPriority(child.pid);
    return child;
  }

  private stop(reason: unknown): void {
    this.child?.kill("SIGKILL");
    this.child = undefined;
    this.reply.promise.catch(() => {});
    this.reply.reject(reason);
  }

  private enforce(caps: Caps, pid: number): Timer {
    // Counting ticks rather than reading the clock keeps a laptop's sleep from counting.
    let ticksLeft = (caps.seconds * 1000) / CAP_CHECK_MS;
    return setInterval(async () => {
      if (--ticksLeft < 0) this.stop(new OverCap(`reading it took more than ${caps.seconds} seconds`));
      else if (((await residentMegabytes(pid)) ?? 0) > caps.megabytes && this.child?.pid === pid) {
        this.stop(new OverCap(`reading it took more than ${caps.megabytes} MB of memory`));
      }
    }, CAP_CHECK_MS);
  }

  async run<Job extends keyof Jobs>(
    job: Job,
    input: Parameters<Jobs[Job]>[0],
    caps?: Caps,
  ): Promise<Awaited<ReturnType<Jobs[Job]>>> {
    const { signal } = this.options;
    signal?.throwIfAborted();
    this.child ??= this.start();
    const reply = Promise.withResolvers<unknown>();
    this.reply = reply;
    const abort = () => this.stop(signal?.reason);
    signal?.addEventListener("abort", abort);
    const watchdog = caps && this.enforce(caps, this.child.pid);
    try {
      this.child.send({ job, input });
      // The other end is this same program, so the reply has the job's type.
      return (await reply.promise) as Awaited<ReturnType<Jobs[Job]>>;
    } finally {
      clearInterval(watchdog);
      signal?.removeEventListener("abort", abort);
    }
  }

  [Symbol.dispose](): void {
    this.stop(new WorkerDied("The worker was stopped"));
  }
}
