/** From what the user asked about, a name or a place in a file, to the definitions it may be. */
import { distance } from "fastest-levenshtein";
import { isFunction, isType } from "../chunk/code/outline.ts";
import { countCodePoints } from "../chunk/locate.ts";
import { ProbeError } from "../runtime/errors.ts";
import { counted } from "../runtime/wording.ts";
import { membersInLineage } from "./inheritance.ts";
import { nearness } from "./nearness.ts";
import { isStatic, resolve } from "./resolve.ts";
import { bindingOf, importAround, originalName } from "./scope.ts";
import { familyOf, type ScannedSource, type Site, type Sources } from "./sources.ts";
import type { Binding, Use } from "./uses.ts";

/** A name, a place, or a name as seen from a file. Lines and columns count from 1, columns in code points. */
export interface Question {
  symbol?: string;
  path?: string;
  line?: number;
  column?: number;
}

export interface Target {
  /** Unqualified. */
  name: string;
  /** As asked, with its qualifiers. */
  label: string;
  /** Likeliest first. */
  sites: Site[];
  /** Set if the place holds a parameter or a local variable. */
  local?: { source: ScannedSource; binding: Binding };
}

const MAX_SUGGESTIONS = 5;

/** Overloads, and a C function and its prototypes, are one thing. */
export function identity({ source, definition }: Site): string {
  const shared = familyOf(source.language) === "c" && !isStatic({ source, definition });
  return `${shared ? "" : source.path}\0${definition.symbol}${definition.local ? `\0${definition.nameStart}` : ""}`;
}

function prominence({ source, definition: { kind, local, parent, bodyStart } }: Site): number {
  const major = isType(kind) || (isFunction(kind) && kind !== "constructor");
  const merits = [source.role === "main", !local, major, !parent, bodyStart !== undefined];
  return merits.reduce((score, merit) => score * 2 + Number(merit), 0);
}

function ranked(sites: Site[], sources: Sources, from?: ScannedSource): Site[] {
  const near = (site: Site) => (from ? nearness(from, site.source.path, sources.index.name) : 0);
  const scored = sites.map((site) => ({ site, near: near(site), prominence: prominence(site) }));
  return scored.sort((a, b) => b.near - a.near || b.prominence - a.prominence).map(({ site }) => site);
}

async function openFile(sources: Sources, path: string): Promise<ScannedSource> {
  const source = await sources.scanned(path);
  if (source) return source;
  throw new ProbeError(`${path} is not code that probe can parse; use \`probe search\` for it`);
}

/** The definitions of `name`, or if it has none, of what some file exports under that name. */
async function definitionsOf(sources: Sources, name: string, scan = false): Promise<Site[]> {
  const sites = await sources.named(name, scan);
  for (const path of sites.length > 0 ? [] : sources.index.filesMentioning(name)) {
    const source = await sources.scanned(path, ` as ${name}`);
    const use = source?.uses.get(name)?.find(({ start }) => importAround(source, start)?.exported);
    if (source && use)
      return resolve(source, use, await sources.named(originalName(source, use)), sources.index.name).sites;
  }
  return sites;
}

async function byName(sources: Sources, symbol: string, scan: boolean, from?: ScannedSource): Promise<Target> {
  const parts = symbol
    .replace(/\(\)$/, "")
    .split(/::|->|\\|(?<=\w)#|\./)
    .filter(Boolean);
  const name = parts.pop()?.replace(/^\$(?=\w)/, (sign) => (symbol.includes("::$") ? "" : sign)) ?? symbol;
  // Qualifiers may also name the module, which is in the path and not in the symbol: `flask.helpers.url_for`.
  const all = await definitionsOf(sources, name, scan);
  const exact = all.filter(({ definition }) => `.${definition.symbol}`.endsWith(`.${[...parts, name].join(".")}`));
  const inPath = all.filter(({ source, definition }) => {
    const places = [sources.index.name, ...source.path.split(/[/.]/), ...definition.symbol.split(".")];
    const inNamespace = (part: string) => source.text.includes(`namespace ${part}`);
    return parts.every((part) => places.includes(part) || inNamespace(part));
  });
  const direct = exact.length > 0 ? exact : inPath;
  const inherited = direct.length > 0 ? [] : await membersInLineage(sources, parts.at(-1) ?? "", all);
  const sites = ranked(direct.length > 0 ? direct : (inherited[0] ?? []), sources, from);
  return { name: sites[0]?.definition.name ?? name, label: symbol, sites };
}

async function byPlace(
  sources: Sources,
  source: ScannedSource,
  line: number,
  column: number | undefined,
): Promise<Target> {
  const { path, text, lineStarts } = source;
  const start = lineStarts[line - 1];
  if (start === undefined) throw new ProbeError(`${path} has only ${counted(lineStarts.length - 1 || 1, "line")}`);
  const end = lineStarts[line] ?? text.length + 1;
  const offset = column && start + [...text.slice(start, end)].slice(0, column - 1).join("").length;
  const isHere = (name: string, at: number) =>
    start <= at && at < end && (offset === undefined || (at <= offset && offset <= at + name.length));

  const definition = source.definitions.find(({ name, nameStart }) => isHere(name, nameStart));
  if (definition) {
    const all = await sources.named(definition.name);
    const same =
      definition.kind === "extension" ? all : all.filter((site) => identity(site) === identity({ source, definition }));
    return { name: definition.name, label: definition.symbol, sites: ranked(same, sources, source) };
  }
  const uses = [...source.uses.values()].flat().filter(({ name, start }) => isHere(name, start));
  const use: Use | undefined = uses.find(({ kind }) => kind === "call") ?? uses.sort((a, b) => b.start - a.start)[0];
  const declared = [...source.bindings.values()].flat().find(({ name, start }) => isHere(name, start));
  const name = use ? originalName(source, use) : declared?.name;
  if (!name) {
    throw new ProbeError(
      `There is no name at ${[path, line, column].filter(Boolean).join(":")}; point at one in code, or give the name itself`,
    );
  }
  const sites = use ? resolve(source, use, await definitionsOf(sources, name), sources.index.name).sites : [];
  const binding = use ? (use.form === "bare" ? bindingOf(source, use.name, use.start) : undefined) : declared;
  const local = binding && sites.length === 0 ? { source, binding } : undefined;
  return { name: sites[0]?.definition.name ?? name, label: name, sites: ranked(sites, sources, source), local };
}

/** `scan` says that the uses in the defining files will be wanted too. */
export async function findTarget(
  sources: Sources,
  { symbol, path, line, column }: Question,
  scan = false,
): Promise<Target> {
  const from = path === undefined ? undefined : await openFile(sources, path);
  if (!symbol && from && line) return byPlace(sources, from, line, column);
  // With a name and a line, the name says where on the line.
  const written =
    from && line ? from.text.slice(from.lineStarts[line - 1] ?? from.text.length, from.lineStarts[line]) : "";
  const at = written.search(new RegExp(`(?<![\\w$])${RegExp.escape(symbol?.split(/\.|::/).at(-1) ?? "")}(?![\\w$])`));
  if (from && line && at !== -1)
    return byPlace(sources, from, line, column ?? countCodePoints(written.slice(0, at)) + 1);
  return byName(sources, symbol ?? "", scan, from);
}

/** Defined names close to one that is not. */
export function suggestions(sources: Sources, { name, label }: Target): string[] {
  const plain = (text: string) => text.toLowerCase().replaceAll("_", "");
  const wanted = plain(name);
  const limit = Math.max(1, Math.floor(wanted.length / 3));
  const close: [symbol: string, cost: number][] = [];
  for (const symbol of sources.index.definedNames()) {
    const other = plain(symbol.slice(symbol.lastIndexOf(".") + 1));
    const edits = Math.abs(other.length - wanted.length) <= limit ? distance(wanted, other) : limit + 1;
    const cost = edits + distance(label, symbol) / 1000;
    if (edits <= limit || (wanted.length > 3 && other.includes(wanted))) close.push([symbol, cost]);
  }
  return close
    .sort((a, b) => a[1] - b[1])
    .slice(0, MAX_SUGGESTIONS)
    .map(([symbol]) => symbol);
}
