/** A document's headings, with the lines of their sections. */
import type { Key } from "../../chunk/keys.ts";
import { countLineBreaks } from "../../chunk/locate.ts";
import { markdownBlocks } from "../../chunk/markdown.ts";
import { formatOf } from "../../extract/formats.ts";
import { splitFrontMatter } from "../../extract/front-matter.ts";
import { findKeys as jsonKeys } from "../../extract/json.ts";
import { findKeys as tomlKeys } from "../../extract/toml.ts";
import { findKeys as yamlKeys } from "../../extract/yaml.ts";
import { type ChunkRow, chunksOfFile, textOf } from "../../store/chunks.ts";
import type { FileRow } from "../../store/files.ts";
import type { Store } from "../../store/store.ts";

/** A line of an outline. */
export interface Entry {
  /** "RetryPolicy.delay", or "Guide > Retries". */
  symbol: string;
  kind: string;
  start_line: number;
  end_line: number;
  signature: string;
  page?: number;
}

interface Heading {
  level: number;
  title: string;
  line: number;
}

const SEPARATOR = " > ";
const KEY_FINDERS: Record<string, (text: string, path: string) => Key[]> = {
  json: jsonKeys,
  toml: tomlKeys,
  yaml: yamlKeys,
};
const MOST_KEY_LEVELS = 2;

export function isData({ path }: FileRow): boolean {
  return ["json", "yaml", "toml", "csv"].includes(formatOf(path));
}

/** A notebook counts as code, and is indexed as Markdown. */
export function hasHeadings(file: FileRow): boolean {
  return file.type !== "code" || isData(file) || formatOf(file.path) === "notebook";
}

function inMarkdown(text: string): Heading[] {
  let [offset, line] = [0, 1];
  return markdownBlocks(text, splitFrontMatter(text).bodyStart, text.length).flatMap((block) => {
    if (block.kind !== "heading") return [];
    // The first block takes in the blank lines above it.
    const start = block.start + Math.max(0, text.slice(block.start).search(/\S/));
    line += countLineBreaks(text.slice(offset, start));
    offset = start;
    return { level: block.level, title: block.title, line };
  });
}

/** The outer keys of a data file. A key may begin several levels at once, as `[tool.ruff]` does. */
function inKeys(text: string, keys: Key[]): Heading[] {
  let [above, offset, line]: [Key["path"], number, number] = [[], 0, 1];
  return keys.flatMap(({ start, path }) => {
    const steps = path.slice(0, MOST_KEY_LEVELS);
    const firstNew = steps.findIndex((step, depth) => step !== above[depth]);
    above = steps;
    line += countLineBreaks(text.slice(offset, start));
    offset = start;
    return steps.flatMap((step, depth) => {
      // The items of a list are not worth a line each, unless the list is the whole file.
      if (firstNew < 0 || depth < firstNew || (typeof step === "number" && depth > 0)) return [];
      return { level: depth + 1, title: typeof step === "number" ? `[${step}]` : step, line };
    });
  });
}

/** Other formats keep their own markup, so their headings are read off the chunks' labels. */
function inLabels(chunks: ChunkRow[]): Heading[] {
  let above: string[] = [];
  return chunks.flatMap((chunk) => {
    const titles = chunk.header_path?.split(SEPARATOR) ?? [];
    const firstNew = titles.findIndex((title, depth) => title !== above[depth]);
    above = titles;
    if (firstNew < 0) return [];
    const lines = textOf(chunk).split("\n");
    let at = 0;
    return titles.slice(firstNew).map((title, depth) => {
      const found = lines.findIndex((line, index) => index >= at && line.includes(title) && !/^\.\. _/.test(line));
      at = Math.max(at, found);
      return { level: firstNew + depth + 1, title, line: chunk.line + at };
    });
  });
}

/** In order, each after the one above it. Call inside `store.read`. */
export function headingsOf(store: Store, file: FileRow): Entry[] {
  const chunks = chunksOfFile(store, file.id);
  const text = chunks.map(textOf).join("");
  const lastLine = countLineBreaks(text.trimEnd()) + 1;
  const keys = KEY_FINDERS[formatOf(file.path)]?.(text, file.path);
  const headings = keys
    ? inKeys(text, keys)
    : file.type === "text" || isData(file)
      ? inLabels(chunks)
      : inMarkdown(text);
  const open: { level: number; entry: Entry }[] = [];
  let chunk = 0;
  return headings.flatMap(({ level, title, line }) => {
    if (!title) return [];
    for (let last = open.at(-1); last && last.level >= level; last = open.at(-1)) {
      last.entry.end_line = Math.max(last.entry.start_line, line - 1);
      open.pop();
    }
    while ((chunks[chunk + 1]?.line ?? Number.POSITIVE_INFINITY) <= line) chunk++;
    const entry = {
      symbol: [open.at(-1)?.entry.symbol, title].filter(Boolean).join(SEPARATOR),
      kind: isData(file) ? "key" : "heading",
      start_line: line,
      end_line: lastLine,
      signature: title,
      page: chunks[chunk]?.page ?? undefined,
    };
    open.push({ level, entry });
    return entry;
  });
}
