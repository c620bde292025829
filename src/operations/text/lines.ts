/** The pieces that text replies share. */

interface Place {
  file: string;
  start_line: number;
  end_line: number;
  symbol?: string | null;
}

/** A name from a file may hold a line break, and must not pass for a line of the reply. */
export function inOneLine(text: string): string {
  return text.replace(/\s*[\r\n]\s*/g, " ");
}

/** The parts that are present, on one line. */
export function words(...parts: (string | false | null | undefined)[]): string {
  return inOneLine(parts.filter(Boolean).join(" "));
}

/** The parts that are present, with a blank line between them. */
export function paragraphs(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

/** `path:start-end symbol` */
export function header({ file, start_line, end_line, symbol }: Place): string {
  return words(`${file}:${start_line}-${end_line}`, symbol);
}

/** Each line after its number and a tab, so that its own indentation stays plain to see. */
export function numbered(text: string, firstLine: number): string {
  const lines = text.replace(/\r?\n$/, "").split(/\r?\n/);
  return lines.map((line, at) => `${firstLine + at}\t${line}`).join("\n");
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return value.map(inline).join("; ");
  if (typeof value !== "object" || value === null) return String(value);
  return Object.entries(value)
    .flatMap(([key, inner]) => (inner === undefined ? [] : `${key} ${inline(inner)}`))
    .join(", ");
}

/** A result that is only a few facts, as a `name: value` line for each. */
export function fields(result: object): string {
  return Object.entries(result)
    .filter(([key, value]) => key !== "warnings" && value !== undefined && inline(value) !== "")
    .map(([key, value]) => words(`${key}:`, inline(value)))
    .join("\n");
}
