/** Definitions and places as replies show them. */
import { signatureOf } from "../chunk/code/signature.ts";
import { clip } from "../runtime/wording.ts";
import { lastAtOrBefore } from "./scope.ts";
import type { Site, Source } from "./sources.ts";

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

/** From 1. */
export function lineOf({ lineStarts }: Source, offset: number): number {
  return lastAtOrBefore(lineStarts, (start) => start, offset) + 1;
}

export function lineStartOf(source: Source, offset: number): number {
  return source.lineStarts[lineOf(source, offset) - 1] ?? 0;
}

/** It starts on the line of its name, so that `file:start_line` leads back to it. */
export function locate({ source, definition: { nameStart, end, symbol, kind } }: Site): Location {
  return { file: source.path, start_line: lineOf(source, nameStart), end_line: lineOf(source, end - 1), symbol, kind };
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

function docOf({ source: { text, language }, definition: { lead, start, bodyStart } }: Site): string | null {
  const window = (from: number, to: number) => text.slice(from, Math.min(to, from + MAX_DOC * 4));
  const inBody = language === "python" && bodyStart ? docstring(window(bodyStart, text.length)) : undefined;
  return clip((inBody ?? commentText(window(lead, start))).trim(), MAX_DOC) || null;
}

export function describe(site: Site): DefinitionResult {
  return { ...locate(site), signature: signatureOf(site.source.text, site.definition), doc: docOf(site) };
}
