import { fstatSync, writeSync } from "node:fs";
import { codeOf } from "../../runtime/errors.ts";

export const STDOUT = 1;
export const STDERR = 2;
export type Stream = typeof STDOUT | typeof STDERR;

export function isTerminal(stream: Stream): boolean {
  // Asking `process.stdout` builds a whole stream, which a pipe or a file can do without.
  return fstatSync(stream).isCharacterDevice() && (stream === STDOUT ? process.stdout : process.stderr).isTTY === true;
}

/** Writes every byte before it returns, however slow the reader. A reader that has left, like `head`, is no error. */
export function write(stream: Stream, text: string): void {
  const bytes = Buffer.from(text);
  for (let sent = 0; sent < bytes.length; ) {
    try {
      sent += writeSync(stream, bytes, sent);
    } catch (error) {
      if (codeOf(error) === "EPIPE") return;
      if (codeOf(error) !== "EAGAIN") throw error;
      Bun.sleepSync(1);
    }
  }
}

/** One JSON document. JSON leaves the C1 controls raw, and terminals obey those too. */
export function writeJson(value: unknown): void {
  const json = JSON.stringify(value, null, isTerminal(STDOUT) ? 2 : undefined);
  write(STDOUT, `${json.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`)}\n`);
}
