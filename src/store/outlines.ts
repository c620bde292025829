/** Each code file's definitions, so that a reply can place a line or a hit among them without parsing. */
import { countLineBreaks } from "../chunk/locate.ts";
import type { Outlined } from "../chunk/types.ts";
import { textOf } from "./chunks.ts";
import type { Store } from "./store.ts";

export interface StoredDefinition extends Outlined {
  /** Of the comments and attributes above it. */
  firstLine: number;
  /** Of `lead`, from 0. */
  column: number;
  /** Of its name. */
  line: number;
  lastLine: number;
}

type Row = [symbol: string, kind: string, local: number, ...numbers: number[]];

/** Offsets after the first are kept as distances from it, and lines likewise, which halves the size. */
export function packOutline(text: string, definitions: Outlined[]): Uint8Array | undefined {
  if (definitions.length === 0) return undefined;
  let [at, firstLine] = [0, 1];
  const rows = definitions
    .toSorted((a, b) => a.lead - b.lead)
    .map(({ symbol, kind, local, lead, start, nameStart, bodyStart, end }): Row => {
      firstLine += countLineBreaks(text.slice(at, lead));
      at = lead;
      const lines = [nameStart, end - 1].map((offset) => countLineBreaks(text.slice(lead, offset)));
      const offsets = [start, nameStart, end, bodyStart ?? lead - 1].map((offset) => offset - lead);
      const column = lead && lead - text.lastIndexOf("\n", lead - 1) - 1;
      return [symbol, kind, Number(local), firstLine, lead, ...lines, ...offsets, column];
    });
  return Bun.deflateSync(JSON.stringify(rows), { library: "libdeflate", level: 1 });
}

function unpack([symbol, kind, local, firstLine = 1, lead = 0, ...rest]: Row): StoredDefinition {
  const [line = 0, lastLine = 0, start = 0, nameStart = 0, end = 0, bodyStart = -1, column = 0] = rest;
  return {
    symbol,
    kind,
    local: local === 1,
    firstLine,
    column,
    line: firstLine + line,
    lastLine: firstLine + lastLine,
    lead,
    start: lead + start,
    nameStart: lead + nameStart,
    bodyStart: bodyStart < 0 ? undefined : lead + bodyStart,
    end: lead + end,
  };
}

export function insertOutline(store: Store, file: number, outline: Uint8Array): void {
  store.db.query("INSERT INTO outlines VALUES (?, ?)").run(file, outline);
}

function jsonOf(store: Store, file: number): string {
  const row = store.db
    .query<{ text: Uint8Array<ArrayBuffer> }, [number]>("SELECT definitions AS text FROM outlines WHERE file = ?")
    .get(file);
  return row ? textOf(row) : "[]";
}

/** In order of their starts, each after its parent. */
export function outlineOf(store: Store, file: number): StoredDefinition[] {
  const rows: Row[] = JSON.parse(jsonOf(store, file));
  return rows.map(unpack);
}

/** Looks up a file's definitions by symbol, and parses only those. A header can have thousands. */
export function outlineBySymbol(store: Store, file: number): (symbol: string) => StoredDefinition[] {
  const json = jsonOf(store, file);
  return (symbol) => {
    const head = `[${JSON.stringify(symbol)},"`;
    const found: StoredDefinition[] = [];
    for (let at = json.indexOf(head); at !== -1; at = json.indexOf(head, at + 1))
      found.push(unpack(JSON.parse(json.slice(at, json.indexOf("]", at + head.length) + 1))));
    return found;
  };
}

/** The definitions around a line, outermost first. */
export function definitionsAround(outline: StoredDefinition[], line: number): StoredDefinition[] {
  return outline.filter(({ firstLine, lastLine }) => firstLine <= line && line <= lastLine);
}
