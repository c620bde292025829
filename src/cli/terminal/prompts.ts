import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import type { Asker } from "../../runtime/asker.ts";
import { isTerminal, STDERR, STDOUT, write } from "./output.ts";
import { oneLine } from "./style.ts";

/** Rejects with an AbortError on Ctrl-C or Ctrl-D. */
async function ask(question: string, hidden: boolean): Promise<string> {
  const stream = isTerminal(STDERR) ? STDERR : STDOUT;
  const output = new Writable({
    write(text, _encoding, done) {
      if (!hidden) write(stream, String(text));
      done();
    },
  });
  // From here the terminal itself echoes nothing, so the question may be shown.
  const lines = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  const closed = new AbortController();
  lines.on("SIGINT", () => closed.abort()).on("close", () => closed.abort());
  if (hidden) write(stream, question);
  try {
    return await lines.question(question, { signal: closed.signal });
  } finally {
    lines.close();
    if (hidden) write(stream, "\n");
  }
}

export function terminalAsker(): Asker | undefined {
  if (!process.stdin.isTTY || !(isTerminal(STDERR) || isTerminal(STDOUT))) return undefined;
  return {
    async confirm(question, byDefault) {
      for (;;) {
        const answer = (await ask(`${oneLine(question)} ${byDefault ? "[Y/n]" : "[y/N]"} `, false)).trim();
        if (answer === "") return byDefault;
        if (/^(y|yes|n|no)$/i.test(answer)) return /^y/i.test(answer);
      }
    },
    secret: (question) => ask(`${question}: `, true),
  };
}
