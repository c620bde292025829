/** From what a use stands for to the definitions that it means, or may mean. */
import { isFunction } from "../../chunk/code/outline.ts";
import { isMember, type Site, type Source } from "../source.ts";
import { lastName } from "../syntax/expression.ts";
import type { Use } from "../syntax/occurrences.ts";
import { hasOtherSelf } from "./flow.ts";
import type { Resolver } from "./resolver.ts";
import { fits, isFilePrivate, nameNode } from "./sites.ts";
import { type Foreign, type Named, named, type Value } from "./value.ts";

export interface Resolution {
  found: Named[];
  /** What it may mean outside the project. */
  foreign: Foreign[];
  /** It may mean something that was not found. */
  isOpen: boolean;
}

export function resolutionOf(values: Value[]): Resolution {
  const isKnown = (value: Value) =>
    value.is === "named" || value.is === "foreign" || value.is === "module" || (value.is === "namespace" && value.sure);
  return {
    found: values.filter((value) => value.is === "named"),
    foreign: values.filter((value) => value.is === "foreign"),
    isOpen: !values.every(isKnown),
  };
}

export function resolveUse(resolver: Resolver, source: Source, use: Use): Resolution {
  const resolution = resolutionOf(resolver.resolve(source, use.meaning));
  // In Python's `Cart(owner=a)` the key is a dataclass's field, or just a parameter that is named like an attribute.
  const isParameter =
    source.language === "python" &&
    use.form === "key" &&
    resolution.found.some(({ site: { definition } }) => definition.implicit || isFunction(definition.kind));
  const { meaning } = use;
  const isRebound =
    meaning.op === "name" &&
    resolution.found.every(({ site }) => site.definition.implicit !== "local" && isMember(site)) &&
    hasOtherSelf(source, meaning.at);
  return { ...resolution, isOpen: resolution.isOpen || isParameter || isRebound || use.isGarbled === true };
}

/** `{ a: function }` and `x.a = function` can be reached from outside the function that they stand in. */
function isProperty(site: Site): boolean {
  const { parent } = nameNode(site);
  const holder = parent?.type === "string" ? parent.parent : parent;
  return /^(?:pair|member_expression|field|(?:dot|method)_index_expression)$/.test(holder?.type ?? "");
}

/** Whether the form of a use that could not be resolved allows it to mean this definition of its name. */
export function mayMean(source: Source, start: number, { form, kind, meaning }: Use, site: Site): boolean {
  const { dialect, language } = source;
  const { definition } = site;
  if (site.source.dialect.family !== dialect.family) return false;
  if (form === "token") return definition.implicit !== "local" || site.source === source;
  if (form === "key")
    return isMember(site) && (!isFunction(definition.kind) || dialect.family === "javascript" || language === "lua");
  if (meaning.op === "name" && !fits(named(site), meaning.space)) return false;
  if (isMember(site))
    return form === "member" || kind === "import" || dialect.implicitSelf === true || definition.kind === "variant";
  // Zig's generic types are functions that return a struct.
  if (definition.local) return language === "zig" || (form === "member" && isProperty(site));
  if (form === "bare") return site.source === source || !isFilePrivate(site);
  // Where a dot only ever follows a value, what comes after it is a member.
  return !["go", "c", "rust"].includes(dialect.family) || source.text.startsWith("::", start - 2);
}

/** The definitions that a use means, and if that is not known, also those that it may mean. */
export function candidatesOf(
  resolver: Resolver,
  source: Source,
  start: number,
  use: Use,
): { sites: Site[]; sure: boolean } {
  const { found, foreign, isOpen } = resolveUse(resolver, source, use);
  const sites = found.map(({ site }) => site);
  if (sites.length > 0 || !isOpen) return { sites, sure: !isOpen && foreign.length === 0 };
  const name = lastName(use.meaning) ?? /^[\p{L}\p{N}_$]+/u.exec(source.text.slice(start, start + 200))?.[0] ?? "";
  return { sites: resolver.sources.named(name).filter((site) => mayMean(source, start, use, site)), sure: false };
}
