export interface Line {
  /** Without the line end. */
  text: string;
  start: number;
}

export function linesOf(text: string, start = 0, end = text.length): Line[] {
  const lines: Line[] = [];
  for (const line of text.slice(start, end).split("\n")) {
    if (start < end) lines.push({ text: line, start });
    start += line.length + 1;
  }
  return lines;
}

export function isBlank(line: Line | undefined): boolean {
  return !line || !/\S/.test(line.text);
}

/** The index of the first line, from `from` on, that passes the test; the number of lines if none does. */
export function findLine(lines: Line[], from: number, test: (line: Line) => boolean): number {
  let index = from;
  for (let line = lines[index]; line && !test(line); line = lines[index]) index++;
  return index;
}
