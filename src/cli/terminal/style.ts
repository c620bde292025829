import { isTerminal, STDOUT, type Stream } from "./output.ts";

const UNSAFE = /[^\t\n -~\xa0-\u2029\u202f-\u2065\u206a-\uffff]/g;

/** Text from a project with its control characters made visible, so that it cannot drive the terminal. */
export function harmless(text: string): string {
  return text.replace(UNSAFE, (control) =>
    control < " " ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : "\ufffd",
  );
}

/** The same, for names and messages, which must also stay on one line. */
export function oneLine(text: string): string {
  return harmless(text).replaceAll("\n", "\u240a");
}

export function hasColor(stream: Stream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : TERM !== "dumb" && isTerminal(stream);
}

let colored: boolean | undefined;

function paint(on: string, off: number): (text: string) => string {
  return (text) => {
    colored ??= hasColor(STDOUT);
    return colored && text ? `\x1b[${on}m${text}\x1b[${off}m` : text;
  };
}

/** For results on standard output. Make project text `harmless` first. */
export const style = {
  bold: paint("1", 22),
  dim: paint("2", 22),
  red: paint("31", 39),
  green: paint("32", 39),
  yellow: paint("33", 39),
  cyan: paint("36", 39),
};

/** Rows with their columns lined up. */
export function table(rows: string[][]): string {
  const WIDEST = 60;
  const widths: number[] = [];
  for (const row of rows) {
    for (const [i, cell] of row.entries())
      widths[i] = Math.min(WIDEST, Math.max(widths[i] ?? 0, Bun.stringWidth(cell)));
  }
  const padded = (cell: string, i: number) => cell + " ".repeat(Math.max(0, (widths[i] ?? 0) - Bun.stringWidth(cell)));
  return rows.map((row) => row.map(padded).join("  ").trimEnd()).join("\n");
}
