/** From what the user asked about, a name or a place in a file, to the definitions it may be. */
import { distance } from "fastest-levenshtein";
import { holdsMembers, isFunction, isType } from "../chunk/code/outline.ts";
import { countCodePoints } from "../chunk/locate.ts";
import { ProbeError } from "../runtime/errors.ts";
import { counted } from "../runtime/wording.ts";
import { sharedFolders } from "./project-files.ts";
import { candidatesOf } from "./resolve/resolution.ts";
import type { Resolver } from "./resolve/resolver.ts";
import { identity, qualifiedName } from "./resolve/sites.ts";
import { named } from "./resolve/value.ts";
import { type Site, type Source, sitesIn } from "./source.ts";
import type { Sources } from "./sources.ts";
import { headerOf } from "./syntax/header.ts";
import { holdsInFile } from "./syntax/locals.ts";
import { type Occurrence, occurrencesBetween, occurrencesOf, wordOffsets } from "./syntax/occurrences.ts";

/** A name, a place, or a name as seen from a file. Lines and columns count from 1, columns in code points. */
export interface Question {
  symbol?: string;
  path?: string;
  line?: number;
  column?: number;
}

export interface Target {
  /** Unqualified, as it is defined. */
  name: string;
  /** As asked, with its qualifiers. */
  label: string;
  /** The unqualified name that was asked for, which may be an alias. */
  written?: string;
  /** Likeliest first. */
  sites: Site[];
  /** Nothing but the name was given, so all that has it is meant. */
  isBareName?: boolean;
  /** The place holds a use that could not be resolved, and the sites are what it may mean. */
  isGuess?: true;
}

const MAX_SUGGESTIONS = 5;
const IMPORTED = 1000;

/** The same file first, then imported files, then those in the nearest folders. */
export function nearness({ files }: Sources, source: Source, path: string): number {
  if (path === source.path) return 2 * IMPORTED;
  const isImported = headerOf(source).imports.some(({ value }) => {
    const module = value.op === "member" ? value.of : value;
    const origins = module.op === "module" ? source.dialect.findModule?.(files, source.path, module.path) : undefined;
    return origins?.some((origin) => origin.is === "module" && origin.path === path);
  });
  return (isImported ? IMPORTED : 0) + sharedFolders(source.path, path);
}

function prominence({ source, definition: { kind, local, parent, bodyStart } }: Site): number {
  const major = isType(kind) || (isFunction(kind) && kind !== "constructor");
  const merits = [source.role === "main", !local, major, !parent, bodyStart !== undefined];
  return merits.reduce((score, merit) => score * 2 + Number(merit), 0);
}

/** As seen from a file, what the name means there comes first. */
function ranked(resolver: Resolver, sites: Site[], from?: Source, name?: string): Site[] {
  const seen = from && name ? resolver.resolve(from, { op: "name", name, at: from.text.length - 1, space: "any" }) : [];
  const meant = new Set(seen.flatMap((value) => (value.is === "named" ? value.site.definition : [])));
  const near = (site: Site) =>
    from ? nearness(resolver.sources, from, site.source.path) + (meant.has(site.definition) ? IMPORTED : 0) : 0;
  const scored = [...new Map(sites.map((site) => [site.definition, site])).values()].map((site) => ({
    site,
    near: near(site),
    prominence: prominence(site),
  }));
  return scored.sort((a, b) => b.near - a.near || b.prominence - a.prominence).map(({ site }) => site);
}

function openFile(sources: Sources, path: string): Source {
  const source = sources.load(path);
  if (source) return source;
  throw new ProbeError(`${path} is not code that probe can parse; use \`probe search\` for it`);
}

/** What an occurrence declares although the outline does not list it, or what it is an alias of. */
function unlistedAt(resolver: Resolver, source: Source, { start, declares, uses: [use] }: Occurrence): Site[] {
  if (declares)
    return declares.implicit === "member" || holdsInFile(source, declares) ? [{ source, definition: declares }] : [];
  if (use?.kind !== "import" && use?.kind !== "write") return [];
  const { sites, sure } = candidatesOf(resolver, source, start, use);
  return sure ? sites.filter(({ definition }) => use.kind === "import" || definition.implicit === "member") : [];
}

/** The definitions of `name`. If it has none: the attributes of that name, and what files import under it. */
async function definitionsOf(resolver: Resolver, name: string): Promise<Site[]> {
  const { sources } = resolver;
  const sites = await sources.allNamed(name);
  if (sites.length > 0) return sites;
  const word = RegExp.escape(name);
  const declaring = new RegExp(
    String.raw`\b(?:as|import|private|public|protected|readonly) ${word}\b|\b(?:self|this)\.${word}\s*[:=]|^(?:export )?const [{[][^=]{0,400}\b${word}\b|\brecord `,
    "m",
  );
  const found: Site[][] = [];
  for (const path of sources.index.filesMentioning(name).toSorted()) {
    const file = sources.index.read(path);
    const source = file?.isCode && declaring.test(file.text) ? sources.load(path, file) : undefined;
    if (source)
      found.push(occurrencesOf(source, name).flatMap((occurrence) => unlistedAt(resolver, source, occurrence)));
    if (source) await sources.pause();
  }
  return found.flat();
}

/** The member that a type of this name inherits, or that it gets by assignment. */
function membersOfType(resolver: Resolver, typeName: string, name: string): Site[] {
  const types = resolver.sources.named(typeName).filter(({ definition }) => holdsMembers(definition.kind));
  const members = types.flatMap((type) =>
    resolver.ask(type.source, () => resolver.memberOf(named(type), name, "any", type.source)),
  );
  return members.flatMap((value) => (value.is === "named" ? value.site : []));
}

async function byName(resolver: Resolver, symbol: string, from?: Source): Promise<Target> {
  const parts = symbol
    .replace(/\(\)$/, "")
    .split(/::|->|\\|(?<=\w)#|\.|(?<=\w):(?=\w)/)
    .filter(Boolean);
  const name = parts.pop()?.replace(/^\$(?=\w)/, (sign) => (symbol.includes("::$") ? "" : sign)) ?? symbol;
  const all = await definitionsOf(resolver, name);
  const typeName = parts.at(-1);
  const steps = [
    () =>
      all.filter(({ definition }) => !typeName || `.${definition.symbol}`.endsWith(`.${[...parts, name].join(".")}`)),
    // Qualifiers may also name the module, which is in the path and not in the symbol: `flask.helpers.url_for`.
    () =>
      all.filter((site) => {
        const places = [
          resolver.sources.index.name,
          ...site.source.path.split(/[/.]/),
          ...qualifiedName(site).split("."),
        ];
        return parts.every((part) => places.includes(part) || site.source.text.includes(`namespace ${part}`));
      }),
    () => (typeName ? membersOfType(resolver, typeName, name) : []),
  ];
  const found = steps.reduce((sites: Site[], step) => (sites.length > 0 ? sites : step()), []);
  const sites = ranked(resolver, found, from, name);
  return { name: sites[0]?.definition.name ?? name, written: name, label: symbol, sites, isBareName: !typeName };
}

/** A definition with its overloads, prototypes and other parts. */
async function withSameIdentity({ sources }: Resolver, site: Site): Promise<Site[]> {
  const { source, definition } = site;
  if (definition.implicit) return [site];
  const isSpread = source.dialect.openTypes === true;
  const all = isSpread ? await sources.allNamed(definition.name) : sitesIn(source, definition.name);
  return all.filter((other) => identity(other) === identity(site));
}

async function byPlace(resolver: Resolver, source: Source, line: number, column: number | undefined): Promise<Target> {
  const { path, text, lineStarts } = source;
  const from = lineStarts[line - 1];
  if (from === undefined) throw new ProbeError(`${path} has only ${counted(lineStarts.length - 1 || 1, "line")}`);
  const to = lineStarts[line] ?? text.length;
  const offset =
    column && from + [...text.slice(from, Math.min(to, from + 2 * column))].slice(0, column - 1).join("").length;
  const isHere = ({ name, start }: Occurrence) =>
    offset === undefined || (start <= offset && offset <= start + name.length);
  const window = offset === undefined ? [from, to] : [Math.max(from, offset - 200), Math.min(to, offset + 200)];
  const here = occurrencesBetween(source, window[0] ?? from, window[1] ?? to).filter(isHere);
  const occurrence =
    here.find(({ declares }) => declares && !declares.implicit) ??
    here.find(({ uses }) => uses[0]?.kind === "call") ??
    here.findLast(({ uses, declares }) => uses.length > 0 && (!declares || uses[0]?.kind === "write")) ??
    here.find(({ declares }) => declares);
  if (!occurrence) {
    throw new ProbeError(
      `There is no name at ${[path, line, column].filter(Boolean).join(":")}; point at one in code, or give the name itself`,
    );
  }
  const {
    name,
    start,
    declares,
    uses: [use],
  } = occurrence;
  const isDeclaration = declares && (!declares.implicit || use?.kind !== "write");
  const { sites, sure } =
    isDeclaration || !use
      ? { sites: declares ? [{ source, definition: declares }] : [], sure: true }
      : candidatesOf(resolver, source, start, use);
  const whole = sure ? (await Promise.all(sites.map((site) => withSameIdentity(resolver, site)))).flat() : sites;
  const ordered = ranked(resolver, whole, source);
  const own = ordered[0]?.definition.name ?? name;
  return {
    name: own,
    label: isDeclaration && !declares.implicit ? declares.symbol : own,
    sites: ordered,
    isGuess: sure ? undefined : true,
  };
}

export async function findTarget(resolver: Resolver, { symbol, path, line, column }: Question): Promise<Target> {
  await resolver.sources.pause();
  const from = path === undefined ? undefined : openFile(resolver.sources, path);
  if (!symbol && from && line) return byPlace(resolver, from, line, column);
  // With a name and a line, the name says where on the line.
  const written =
    from && line ? from.text.slice(from.lineStarts[line - 1] ?? from.text.length, from.lineStarts[line]) : "";
  const [at] = wordOffsets(written, symbol?.split(/\.|::/).at(-1) ?? "");
  if (from && line && at !== undefined)
    return byPlace(resolver, from, line, column ?? countCodePoints(written.slice(0, at)) + 1);
  return byName(resolver, symbol ?? "", from);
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
