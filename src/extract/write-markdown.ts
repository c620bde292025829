/** The pieces of Markdown that converted documents are written in. Words are never escaped: they must stay searchable. */

/** Keeps a line of plain text from being read as a heading, a fence or a comment. */
export function escapeBlockMarks(text: string): string {
  return text.replace(/^(?=#{1,6}(?:\s|$)|```|~~~|<!--|<h[1-6]|[=-]+$)/gim, "\\");
}

export function fenced(code: string, language = ""): string {
  const longest = (code.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

/** The first row is the header. */
export function markdownTable(rows: string[][]): string {
  const [header = [], ...body] = rows;
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const line = (cells: string[]) =>
    `| ${cells.map((cell) => cell.replace(/\s+/g, " ").trim().replaceAll("|", "\\|")).join(" | ")} |`;
  const titles = Array.from({ length: width }, (_, column) => header[column] ?? "");
  return [line(titles), `|${"---|".repeat(width)}`, ...body.map(line)].join("\n");
}
