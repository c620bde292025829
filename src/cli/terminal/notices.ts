/** Everything that is not a result goes to standard error, a line each. */
import { STDERR, write } from "./output.ts";
import { clearProgress } from "./progress.ts";
import { hasColor, oneLine } from "./style.ts";

type Level = "info" | "warn" | "error";

const PLAIN_PREFIX = { info: "", warn: "warning: ", error: "error: " };

export function notify(level: Level, message: string): void {
  clearProgress();
  const line = oneLine(message.trim().replace(/\s*\n\s*/g, " "));
  if (hasColor(STDERR)) {
    const { createConsola }: typeof import("consola") = require("consola");
    createConsola({ stdout: process.stderr, level: 3, formatOptions: { date: false } })[level]({
      message: line,
      badge: false,
    });
  } else write(STDERR, `${PLAIN_PREFIX[level]}${line}\n`);
}

export function isVerbose(): boolean {
  return process.env.PROBE_VERBOSE === "1";
}
