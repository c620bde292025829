/**
 * On Windows npm installs a program as a `.cmd` file that passes `%*` on. So cmd.exe reads the arguments twice, once on
 * its own command line and once in that file, before the program splits them by the C runtime's rules.
 */
import { win32 } from "node:path";
import { ProbeError } from "../../runtime/errors.ts";
import type { Host } from "./host.ts";

/** Backslashes count only before a quote. */
function quoted(argument: string): string {
  return `"${argument.replace(/(\\*)("|$)/g, (_, slashes: string, quote: string) => slashes + slashes + (quote && '\\"'))}"`;
}

/** Quotes too, so that cmd.exe never takes a stretch for quoted, where a caret would stay. */
function escaped(text: string): string {
  return text.replace(/[()%!^"<>&|]/g, "^$&");
}

/** What to spawn so that each argument arrives whole. If `isVerbatim`, the parts are to be joined as they are. */
export function spawnable(command: string[], { platform, env }: Host): { command: string[]; isVerbatim: boolean } {
  const [program = "", ...args] = command;
  if (platform !== "win32" || !/\.(cmd|bat)$/i.test(program)) return { command, isVerbatim: false };
  if (args.some((argument) => /[\r\n]/.test(argument)))
    throw new ProbeError(`${program} cannot be given a line break; take it out of the path or setting that holds it`);
  const line = [`"${program}"`, ...args.map((argument) => escaped(escaped(quoted(argument))))].join(" ");
  const shell = win32.join(env.SystemRoot || "C:\\Windows", "System32/cmd.exe");
  // No start-up commands, no `!name!` expansion, and only the outermost quotes stripped.
  return { command: [shell, "/d", "/v:off", "/s", "/c", `"${line}"`], isVerbatim: true };
}
