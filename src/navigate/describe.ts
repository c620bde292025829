/** Definitions and places as replies show them. */
import { signatureOf } from "../chunk/code/signature.ts";
import { clip } from "../runtime/wording.ts";
import type { Site, Source } from "./source.ts";
import { lastAtOrBefore } from "./syntax/tree.ts";

export interface Location {
  file: string;
  start_line: number;
  end_line: number;
  symbol: string | null;
  kind: string;
}

export interface DefinitionResult extends Location {
  signature: string;
  doc: string | null;
}

const MAX_DOC = 800;
const MAX_MARGIN = 200;

/** From 1. */
export function lineOf({ lineStarts }: Source, offset: number): number {
  return lastAtOrBefore(lineStarts, (start) => start, offset) + 1;
}

export function lineStartOf(source: Source, offset: number): number {
  return source.lineStarts[lineOf(source, offset) - 1] ?? 0;
}

/** It starts on the line of its name, so that `file:start_line` leads back to it. */
export function locate({ source, definition: { nameStart, end, name, symbol, kind, implicit } }: Site): Location {
  const lines = { file: source.path, start_line: lineOf(source, nameStart), end_line: lineOf(source, end - 1) };
  return implicit === "local" ? { ...lines, symbol: name, kind: "local" } : { ...lines, symbol, kind };
}

/** The whole lines of a definition, from its doc comment on. On a minified line, only the definition itself. */
export function contentOf({ source, definition: { lead, end } }: Site): { content: string; content_line: number } {
  const lineStart = lineStartOf(source, lead);
  const lineEnd = source.lineStarts[lineOf(source, end - 1)] ?? source.text.length;
  const content = source.text.slice(
    lead - lineStart > MAX_MARGIN ? lead : lineStart,
    lineEnd - end > MAX_MARGIN ? end : lineEnd,
  );
  return { content: content.replace(/\r?\n$/, ""), content_line: lineOf(source, lead) };
}

function docstring(text: string): string | undefined {
  const [opening, quotes = ""] = /^[rRuU]?("""|'''|"|')/.exec(text) ?? [];
  const [first, ...rest] = opening ? (text.slice(opening.length).split(quotes)[0]?.split(/\r?\n/) ?? []) : [];
  const indent = Math.min(...rest.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return first === undefined ? undefined : [first, ...rest.map((line) => line.slice(indent))].join("\n");
}

function commentText(lead: string): string {
  const lines: string[] = [];
  let inBlock = false;
  for (const line of lead.split("\n").map((line) => line.trim())) {
    inBlock ||= line.startsWith("/*");
    if (inBlock)
      lines.push(
        line
          .replace(/\*\/.*/, "")
          .replace(/^(?:\/\*+!?|\*+) ?/, "")
          .trimEnd(),
      );
    else if (/^(?:\/\/|#(?!\[)|--)/.test(line)) lines.push(line.replace(/^(?:\/\/+!?|#+:?|--+) ?/, ""));
    inBlock &&= !line.includes("*/");
  }
  return lines.join("\n").replace(/<\/?summary>/g, "");
}

function docOf({ source: { text, language }, definition: { lead, start, bodyStart, kind } }: Site): string | null {
  const window = (from: number, to = text.length) => text.slice(from, Math.min(to, from + MAX_DOC * 4));
  const above = window(lead, start);
  const inBody = bodyStart === undefined ? "" : window(bodyStart);
  // Elixir documents a module inside it, and all else above it.
  const attribute =
    kind === "module"
      ? /^do\s+@moduledoc\s+(?:~[sS])?(.*)/s.exec(inBody)
      : /@(?:type)?doc\s+(?:~[sS])?(.*)/s.exec(above);
  const literal = language === "python" ? inBody : language === "elixir" ? attribute?.[1] : undefined;
  return clip((docstring(literal ?? "") ?? commentText(above)).trim(), MAX_DOC) || null;
}

export function describe(site: Site): DefinitionResult {
  const signature = site.definition.implicit
    ? contentOf(site).content.trim()
    : signatureOf(site.source.text, site.definition);
  return { ...locate(site), signature, doc: docOf(site) };
}
