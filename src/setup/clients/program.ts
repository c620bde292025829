import { messageOf } from "../../runtime/errors.ts";
import { spawnable } from "./batch-file.ts";
import { thisHost } from "./host.ts";

const TIME_LIMIT_MS = 60_000;

/** Runs a client's own program. It gets no input, so it cannot wait for any. */
export async function runProgram(
  command: string[],
  env: Record<string, string> = {},
): Promise<{ ok: boolean; output: string }> {
  try {
    const spawned = spawnable(command, thisHost());
    const child = Bun.spawn(spawned.command, {
      windowsVerbatimArguments: spawned.isVerbatim,
      env: { ...process.env, ...env },
      stdio: ["ignore", "pipe", "pipe"],
      timeout: TIME_LIMIT_MS,
      killSignal: "SIGKILL",
    });
    // If probe is stopped, this must end before the changes are taken back, or it could write after that.
    const stop = () => child.kill("SIGKILL");
    process.prependListener("exit", stop);
    const [stdout, stderr, status] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
    process.off("exit", stop);
    return { ok: status === 0, output: `${stderr}${stdout}`.trim() || `ended with ${child.signalCode ?? status}` };
  } catch (error) {
    return { ok: false, output: messageOf(error) };
  }
}
