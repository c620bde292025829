/** How text handed to `ingest` is kept: a Markdown file, whose front matter holds its source and metadata. */
import * as z from "zod";
import { INGESTED_FOLDER } from "./walk.ts";

const header = z.object({
  source: z.string(),
  /** The id of the folder that it came from, by which all of that can be removed at once. */
  folder: z.string().optional(),
  metadata: z.record(z.string(), z.union([z.string(), z.array(z.string())])).default({}),
  /** The offset at which each page of a PDF begins. */
  pages: z.array(z.number()).optional(),
});

export type Ingested = z.output<typeof header> & { text: string };

/** A source id may be anything, so the name is its hash. */
export function ingestedPath(source: string): string {
  return `${INGESTED_FOLDER}/${Bun.SHA256.hash(source, "hex").slice(0, 24)}.md`;
}

/** Each value is JSON, which is also YAML, and which no source id can break out of. */
export function formatIngested({ text, ...fields }: Ingested): string {
  const lines = Object.entries(fields).flatMap(([name, value]) =>
    value ? [`${name}: ${JSON.stringify(value)}\n`] : [],
  );
  return `---\n${lines.join("")}---\n${text}`;
}

/** Null for a file that something else put there, which is then plain Markdown. */
export function parseIngested(content: string): Ingested | null {
  const end = content.indexOf("\n---\n");
  if (!content.startsWith("---\n") || end === -1) return null;
  try {
    const lines = content.slice(4, end).split("\n");
    const fields = JSON.parse(`{${lines.map((line) => line.replace(/^\w+/, '"$&"'))}}`);
    return { ...header.parse(fields), text: content.slice(end + 5) };
  } catch {
    return null;
  }
}
