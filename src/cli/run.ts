import { describeFailure } from "../runtime/cures.ts";
import { UsageError } from "../runtime/errors.ts";
import { didYouMean } from "../runtime/wording.ts";
import { COMMANDS } from "./commands.ts";
import { isVerbose, notify } from "./terminal/notices.ts";
import { STDERR, STDOUT, write } from "./terminal/output.ts";
import { clearProgress, showProgress } from "./terminal/progress.ts";
import { harmless } from "./terminal/style.ts";

const EXIT = { done: 0, failed: 1, usage: 2, interrupted: 130 };

/** How long an interrupted command has to tidy up. Whatever it has committed is safe either way. */
const GRACE_MS = 1000;

/** Aborts on Ctrl-C. A command may also throw an `AbortError` itself, when Ctrl-C arrives at a prompt. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.on(signal, () => {
      clearProgress();
      if (controller.signal.aborted) process.exit(EXIT.interrupted);
      controller.abort();
      setTimeout(() => process.exit(EXIT.interrupted), GRACE_MS);
    });
  }
  return controller.signal;
}

/** `--root DIR` and `--json` may come before the command's name. */
function splitCommand(args: string[]): [name: string | undefined, rest: string[]] {
  const at = args.findIndex((arg, index) => !arg.startsWith("-") && args[index - 1] !== "--root");
  return at === -1 ? [undefined, args] : [args[at], args.toSpliced(at, 1)];
}

async function dispatch(args: string[], signal: AbortSignal): Promise<number> {
  const [name, rest] = splitCommand(args[0] === "help" ? [...args.slice(1), "--help"] : args);
  const flags = rest.slice(0, rest.includes("--") ? rest.indexOf("--") : undefined);
  const wantsHelp = flags.includes("--help") || flags.includes("-h");
  if (name === undefined) {
    if (!wantsHelp && rest.length > 0) throw new UsageError(`A command must come with ${rest[0]}; see probe --help`);
    write(STDOUT, await (await import("./help.ts")).generalHelp());
    return EXIT.done;
  }
  const entry = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!entry)
    throw new UsageError(
      `Unknown command "${name}"${didYouMean(name, Object.keys(COMMANDS))}; to search, use probe search "${name}", or see probe --help`,
    );
  const command = await entry.load();
  if (!wantsHelp) return command.execute(rest, { signal, progress: showProgress });
  write(STDOUT, await (await import("./help.ts")).commandHelp(name, entry.summary, command.parameters));
  return EXIT.done;
}

/** Gives the exit status. */
export async function runCli(args: string[]): Promise<number> {
  const signal = interruption();
  try {
    const status = await dispatch(args, signal);
    if (isVerbose()) notify("info", `Finished in ${Math.round(performance.now())} ms`);
    return signal.aborted ? EXIT.interrupted : status;
  } catch (error) {
    if (signal.aborted || (error instanceof Error && error.name === "AbortError")) return EXIT.interrupted;
    notify("error", describeFailure(error));
    if (isVerbose() && error instanceof Error) write(STDERR, `${harmless(error.stack ?? "")}\n`);
    return error instanceof UsageError ? EXIT.usage : EXIT.failed;
  }
}
