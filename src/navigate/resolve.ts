/** Which definitions a use may mean, going by names, scopes and imports. Types are not inferred. */
import { holdsMembers, isType } from "../chunk/code/outline.ts";
import { unqualified } from "../text/terms.ts";
import { best, importedBy, nearest, type Place, plausible } from "./nearness.ts";
import {
  bindingOf,
  enclosing,
  importAround,
  importOf,
  originalName,
  ownerOf,
  receiverOf,
  supertypesOf,
} from "./scope.ts";
import { familyOf, type ScannedSource, type Site } from "./sources.ts";
import type { Use } from "./uses.ts";

export interface Resolution {
  sites: Site[];
  /** False if only the name speaks for them, as for `x.name` when nothing says what `x` is. */
  sure: boolean;
}

const SELF = ["this", "self", "Self", "$this", "cls", "static"];
const SUPER: Record<string, string> = { csharp: "base", php: "parent" };
/** Inside a class, a member's bare name means that member. */
const IMPLICIT_SELF = ["java", "kotlin", "csharp", "cpp", "swift", "ruby"];
/** A name from another file has to be imported by name. */
const EXPLICIT_IMPORTS = ["javascript", "typescript", "python"];

const sure = (sites: Site[]): Resolution => ({ sites, sure: true });
const unsure = (sites: Site[]): Resolution => ({ sites, sure: false });

function isMember({ source, definition }: Site): boolean {
  const { parent, kind } = definition;
  if (parent?.kind === "module" && source.language !== "ruby") return false;
  // C's enumerators share the scope of their enum.
  if (kind === "variant" && familyOf(source.language) === "c") return false;
  return ownerOf(definition) === "" ? kind === "method" : !parent || holdsMembers(parent.kind) || kind === "method";
}

/** C's `static`, which keeps a name to its file. */
export function isStatic({ source, definition }: Site): boolean {
  return familyOf(source.language) === "c" && !definition.parent && source.text.startsWith("static", definition.start);
}

const isTopLevel = (site: Site) => !isMember(site) && !site.definition.local;

/** Members of the type, or module, around the use: of the innermost that has any. */
function ownMembers(place: Place, sites: Site[]): Site[] {
  const around = `${enclosing(place.source, place.use.start)?.symbol}.`;
  const depth = (owner: string) => (owner && around.startsWith(`${owner}.`) ? owner.length : 0);
  const own = best(sites, ({ definition }) => depth(ownerOf(definition)));
  return own.length > 0 ? nearest(place, own) : inheritedMembers(place, sites);
}

/** Members of the types that the type around the use directly extends. */
function inheritedMembers(place: Place, sites: Site[]): Site[] {
  const { source, use } = place;
  let type = enclosing(source, use.start);
  while (type && !holdsMembers(type.kind)) type = type.parent;
  const names = type ? supertypesOf(source, type).map((supertype) => originalName(source, supertype)) : [];
  return nearest(
    place,
    sites.filter(({ definition }) => names.includes(unqualified(ownerOf(definition)))),
  );
}

function resolveBare(place: Place, candidates: Site[]): Resolution {
  const { source, use } = place;
  const inFile = (site: Site) => site.source.path === source.path;
  // Java's methods and variables do not hide each other.
  const binding =
    use.kind === "call" && source.language === "java" ? undefined : bindingOf(source, use.name, use.start);
  if (binding) return sure(candidates.filter((site) => inFile(site) && site.definition.nameStart === binding.start));
  const sites = candidates.filter(({ definition }) => unqualified(ownerOf(definition)) !== definition.name);
  const topLevel = sites.filter(isTopLevel);
  const around = importAround(source, use.start);
  const implicitSelf = IMPLICIT_SELF.includes(source.language);
  if (!around && originalName(source, use) === use.name) {
    const own = ownMembers(place, implicitSelf ? sites : topLevel);
    if (own.length > 0) return sure(own);
    if (topLevel.some(inFile)) return sure(nearest(place, topLevel));
  }
  const statement = around ?? importOf(source, use.name);
  if (statement) {
    const importable = EXPLICIT_IMPORTS.includes(source.language) || topLevel.length > 0 ? topLevel : sites;
    return sure(importedBy(place, statement, importable));
  }
  if (EXPLICIT_IMPORTS.includes(source.language)) {
    const starred = source.imports.flatMap((one) => (one.wildcard ? importedBy(place, one, topLevel) : []));
    const isScript = source.language !== "python" && source.imports.length === 0;
    const global = topLevel.filter((site) => isScript || site.source.path.endsWith(".d.ts"));
    return starred.length > 0 ? sure(starred) : unsure(global);
  }
  if (source.language === "go") {
    const folder = (path: string) => path.slice(0, path.lastIndexOf("/") + 1);
    return sure(topLevel.filter((site) => folder(site.source.path) === folder(source.path)));
  }
  if (topLevel.length > 0) return sure(nearest(place, topLevel));
  return unsure(implicitSelf ? sites.filter(isMember) : []);
}

/** The words on the line that declares a variable or field, where its type is likely written. */
function declaredWith({ source, use }: Place, word: string, chained: boolean): string[] {
  const local = chained ? undefined : bindingOf(source, word, use.start)?.start;
  const start = local ?? source.definitions.find(({ name }) => name === word)?.nameStart;
  if (start === undefined) return [];
  const before = source.text
    .slice(Math.max(0, start - 80), start)
    .split(/[\n(,]/)
    .at(-1);
  const [after] = source.text.slice(start, start + 120).split(/[\n,(){]/);
  return `${before} ${after}`.match(/\w+/g)?.map((one) => one.replace(/^New(?=[A-Z])/, "")) ?? [];
}

function resolveMember(place: Place, sites: Site[]): Resolution {
  const { source, use } = place;
  const { word, chained, path } = receiverOf(source, use);
  const members = sites.filter(isMember);
  const topLevel = sites.filter(isTopLevel);
  const ownedBy = (names: string[]) =>
    nearest(
      place,
      sites.filter(({ definition }) => names.includes(unqualified(ownerOf(definition)))),
    );
  // Rust's `super` is a module.
  const isSuper = word === (SUPER[source.language] ?? "super") && source.language !== "rust";
  if ((SELF.includes(word) || isSuper) && !chained) {
    const own = (isSuper ? inheritedMembers : ownMembers)(place, members);
    return own.length > 0 ? sure(own) : unsure(members);
  }
  const isLocal = !chained && bindingOf(source, word, use.start) !== undefined;
  const statement = isLocal || chained ? undefined : importOf(source, word);
  const byOwner = word && !isLocal ? ownedBy([statement?.names.get(word) ?? word]) : [];
  // After `import * as util`, a namespace called util elsewhere is beside the point.
  const imported = statement?.namespaces.includes(word)
    ? importedBy(place, statement, [...byOwner, ...topLevel])
    : byOwner;
  if (byOwner.some((site) => imported.includes(site))) return sure(byOwner);
  const inModule = topLevel.filter((site) => site.source.path.split(/[/.]/).includes(word));
  if (statement) {
    const exported = importedBy(place, statement, inModule.length > 0 ? inModule : topLevel);
    const isModule = statement.namespaces.includes(word) || inModule.length > 0;
    if (isModule && (exported.length > 0 || source.language === "go")) return sure(exported);
    const isOwn = importedBy(place, statement, sites).length > 0;
    return unsure(isOwn ? [...exported, ...members] : []);
  }
  if (path && /^[a-z]|^$/.test(word) && source.language !== "php") {
    return sure(word === "std" ? [] : nearest(place, inModule.length > 0 ? inModule : topLevel));
  }
  const typed = word ? ownedBy(declaredWith(place, word, chained)) : [];
  if (typed.length > 0) return sure(typed);
  // `Math.max`, `String::new`: a type that is not the project's. Go and C# capitalise fields too.
  const isForeignType = /^[A-Z][a-z]/.test(word) && !isLocal && !chained && !["go", "csharp"].includes(source.language);
  if (isForeignType) return unsure([]);
  // Types may be written with their package, and Kotlin's extension functions are called like members.
  const inType = use.kind === "type" || use.kind === "inheritance" || use.kind === "instantiation";
  const qualified = topLevel.filter(
    ({ definition }) => (inType && isType(definition.kind)) || source.language === "kotlin",
  );
  const viaModule = chained && EXPLICIT_IMPORTS.includes(source.language) ? inModule : [];
  return unsure([...new Set([...members, ...qualified, ...viaModule])]);
}

function resolveKey(_: Place, sites: Site[]): Resolution {
  return unsure(sites.filter(({ definition }) => definition.kind === "field" || definition.kind === "property"));
}

const RESOLVERS = { bare: resolveBare, member: resolveMember, key: resolveKey };

/** `candidates` are all the definitions with the use's original name. */
export function resolve(source: ScannedSource, use: Use, candidates: Site[], projectName: string): Resolution {
  const family = familyOf(source.language);
  const isVisible = (site: Site) =>
    !isStatic(site) || site.source.path === source.path || /\.h\w*$/.test(site.source.path);
  const sites = candidates.filter((site) => familyOf(site.source.language) === family && isVisible(site));
  if (sites.length === 0) return sure([]);
  const place = { source, use, projectName };
  const resolution = RESOLVERS[use.form](place, sites);
  return resolution.sure ? resolution : unsure(plausible(place, resolution.sites));
}
