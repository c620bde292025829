import { isType } from "../chunk/code/outline.ts";
import { countCodePoints } from "../chunk/locate.ts";
import { roleOf } from "../files/role.ts";
import { clip } from "../runtime/wording.ts";
import { unqualified } from "../text/terms.ts";
import { type Location, lineOf, lineStartOf, locate } from "./describe.ts";
import { membersInLineage } from "./inheritance.ts";
import type { ReferenceKind } from "./kinds.ts";
import { nearness } from "./nearness.ts";
import { type Reply, reply } from "./reply.ts";
import { type Resolution, resolve } from "./resolve.ts";
import { bindingOf, enclosing, importAround, importOf, originalName, ownerOf, receiverOf } from "./scope.ts";
import type { ScannedSource, Site, Sources } from "./sources.ts";
import { findTarget, identity, type Question, type Target } from "./target.ts";
import type { Use } from "./uses.ts";

export interface Reference {
  source: ScannedSource;
  use: Use;
  kind: ReferenceKind;
  sure: boolean;
}

export interface ReferenceResult extends Location {
  column: number;
  /** The line, trimmed. */
  text: string;
  /** Only its name ties it to the definition. */
  uncertain?: true;
}

export interface ReferencesReply extends Reply {
  /** What the name was taken to mean. */
  definitions: Location[];
  results: ReferenceResult[];
  total: number;
}

const MAX_TEXT = 140;
const MAX_DEFINITIONS = 10;
const CONSTRUCTORS = ["constructor", "__init__", "__construct", "initialize", "init"];

/** Many languages make an object by calling its type, and Ruby by `Type.new`. */
export function kindOf({ text, language }: ScannedSource, { name, start, kind }: Use, sites: Site[]): ReferenceKind {
  if (
    language === "ruby" &&
    kind === "read" &&
    /^\.new\b/.test(text.slice(start + name.length, start + name.length + 5))
  ) {
    return "instantiation";
  }
  const kinds = sites.map(({ definition }) => definition.kind);
  if (kind === "call" && kinds.some(isType)) return language === "go" ? "type" : "instantiation";
  // Ruby calls a method by its bare name.
  return language === "ruby" && kind === "read" && kinds.includes("method") ? "call" : kind;
}

/** The uses of `name` in a file, under that name or one given to it by an import. */
function usesOf(source: ScannedSource, name: string): Use[] {
  const aliases = source.imports.flatMap(({ names }) => [...names].filter(([, original]) => original === name));
  const spellings = new Set([name, ...aliases.map(([alias]) => alias)]);
  const uses = [...spellings].flatMap((spelling) => source.uses.get(spelling) ?? []);
  return uses
    .filter((use) => use.kind === "import" || originalName(source, use) === name)
    .sort((a, b) => a.start - b.start);
}

/** The project's own code first, so that a bound cuts tests and examples. */
function inReadingOrder(paths: string[]): string[] {
  const byRole = Map.groupBy(paths.toSorted(), (path) => roleOf(path) === "main");
  return [...(byRole.get(true) ?? []), ...(byRole.get(false) ?? [])];
}

async function collect(
  sources: Sources,
  name: string,
  judge: (source: ScannedSource, use: Use) => Resolution | undefined,
) {
  const references: Reference[] = [];
  for (const path of inReadingOrder(sources.index.filesMentioning(name))) {
    const source = await sources.scanned(path, name);
    for (const use of source ? usesOf(source, name) : []) {
      // `{ a }` is both a key and a value, and one reference at most.
      const last = references.at(-1);
      if (last?.source === source && last?.use.start === use.start) continue;
      const resolution = source && judge(source, use);
      if (resolution)
        references.push({ source, use, kind: kindOf(source, use, resolution.sites), sure: resolution.sure });
    }
  }
  return references;
}

/** A constructor is used wherever its type is instantiated. */
async function constructions(sources: Sources, { definition, source }: Site): Promise<Reference[]> {
  const type = definition.parent;
  const constructs =
    type && isType(type.kind) && (CONSTRUCTORS.includes(definition.name) || definition.name === type.name);
  if (!constructs) return [];
  const references = await referencesTo(sources, type.name, [{ source, definition: type }]);
  return references.filter(({ kind }) => kind === "instantiation");
}

/** After `export { a as b }`, other files use `a` as `b`. */
async function underExportedNames(sources: Sources, name: string, references: Reference[]): Promise<Reference[]> {
  const exported = references.filter(
    ({ source, use }) => use.name !== name && importAround(source, use.start)?.exported,
  );
  const found: Reference[][] = [];
  for (const [alias, exports] of Map.groupBy(exported, ({ use }) => use.name)) {
    const namesakes = await sources.named(alias);
    const uses = await collect(sources, alias, (source, use) => {
      const head = use.form === "bare" ? use.name : receiverOf(source, use).word;
      const isImported = importOf(source, head) && !bindingOf(source, head, use.start);
      const isOther = resolve(source, use, namesakes, sources.index.name).sites.length > 0;
      const isNew = exports.every((one) => one.source.path !== source.path);
      return isImported && isNew && !isOther ? { sites: [], sure: true } : undefined;
    });
    found.push(uses);
  }
  return found.flat();
}

/** The uses that may mean one of `sites`, which all have this name. */
export async function referencesTo(sources: Sources, name: string, sites: Site[]): Promise<Reference[]> {
  const candidates = await sources.named(name, true);
  const wanted = new Set(sites.map(identity));
  const [only] = wanted.size === 1 ? sites : [];
  // A use of the member that this one overrides may reach it at run time.
  const owner = only && wanted.size < candidates.length ? unqualified(ownerOf(only.definition)) : "";
  const related = candidates.filter(({ definition }) => unqualified(ownerOf(definition)) !== owner);
  const overridden = new Set((await membersInLineage(sources, owner, related)).flat());
  const references = await collect(sources, name, (source, use) => {
    if (!sources.spend(source.path, candidates.length)) return undefined;
    const resolution = resolve(source, use, candidates, sources.index.name);
    const meant = resolution.sites.map((site) => wanted.has(identity(site)));
    if (meant.includes(true)) return { ...resolution, sure: resolution.sure && !meant.includes(false) };
    const mayDispatch =
      resolution.sites.some((site) => overridden.has(site)) && receiverOf(source, use).word !== "super";
    return mayDispatch ? { ...resolution, sure: false } : undefined;
  });
  const made = only ? await constructions(sources, only) : [];
  return [...references, ...(await underExportedNames(sources, name, references)), ...made];
}

async function referencesOf(sources: Sources, { name, label, sites, local }: Target): Promise<Reference[]> {
  if (local) {
    const { source, binding } = local;
    const uses = source.uses.get(name) ?? [];
    const own = uses.filter((use) => use.form === "bare" && bindingOf(source, name, use.start) === binding);
    return own.map((use) => ({ source, use, kind: use.kind, sure: true }));
  }
  if (sites.length > 0) return referencesTo(sources, name, sites);
  // A library's name, or a field that is only ever assigned: every use that is not of a local variable.
  const qualifier = label.split(/\W+/).filter(Boolean).at(-2);
  return collect(sources, name, (source, use) => {
    if (use.form === "bare" && bindingOf(source, use.name, use.start)) return undefined;
    return !qualifier || receiverOf(source, use).word === qualifier ? { sites: [], sure: true } : undefined;
  });
}

function present({ source, use: { start }, kind, sure }: Reference): ReferenceResult {
  const line = lineOf(source, start);
  const lineStart = lineStartOf(source, start);
  const from = start - lineStart > MAX_TEXT ? start - MAX_TEXT / 2 : lineStart;
  return {
    file: source.path,
    start_line: line,
    end_line: line,
    column: countCodePoints(source.text.slice(lineStart, start)) + 1,
    symbol: enclosing(source, start)?.symbol ?? null,
    kind,
    text: clip(source.text.slice(from, source.lineStarts[line]).trim(), MAX_TEXT).toWellFormed(),
    uncertain: sure ? undefined : true,
  };
}

/** A guess is likelier to be right in the defining file, or in one that imports it. */
function nearestFirst(sources: Sources, guesses: Reference[], site: Site | undefined): Reference[] {
  const files = [...Map.groupBy(guesses, ({ source }) => source)].map(([source, references]) => ({
    references,
    nearness: site ? nearness(source, site.source.path, sources.index.name) : 0,
  }));
  return files.sort((a, b) => b.nearness - a.nearness).flatMap(({ references }) => references);
}

export async function findReferences(
  sources: Sources,
  question: Question,
  limit: number,
  kinds: ReferenceKind[] = [],
): Promise<ReferencesReply> {
  const target = await findTarget(sources, question, true);
  const all = await referencesOf(sources, target);
  const wanted = all.filter(({ kind }) => kinds.length === 0 || kinds.includes(kind));
  const guesses = nearestFirst(
    sources,
    wanted.filter(({ sure }) => !sure),
    target.sites[0],
  );
  const found = [...wanted.filter(({ sure }) => sure), ...guesses];
  const cuts =
    found.length > limit
      ? [`Showing ${limit} of ${found.length} references; ask for one kind, or raise the limit`]
      : [];
  const common = reply(sources, target, cuts);
  return {
    ...common,
    suggestions: all.length > 0 ? undefined : common.suggestions,
    definitions: target.sites.slice(0, MAX_DEFINITIONS).map(locate),
    total: found.length,
    results: found.slice(0, limit).map(present),
  };
}
