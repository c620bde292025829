/** Members that stand in for each other: an override and what it overrides, an implementation and its interface. */
import { holdsMembers, isFunction } from "../../chunk/code/outline.ts";
import { isMember, type Site, writtenOwner } from "../source.ts";
import { typeFrom } from "../syntax/expressions.ts";
import { occurrencesOf } from "../syntax/occurrences.ts";
import { field } from "../syntax/tree.ts";
import { isContainer } from "./library.ts";
import { declarationNode, instanceOf, lineageOf, ownerOf, ownMembers } from "./members.ts";
import type { Resolver } from "./resolver.ts";
import { identity, nameNode } from "./sites.ts";
import { type Foreign, named, type Value } from "./value.ts";

/** The types whose member a definition is. For a Rust `impl` that is its trait too. */
function ownersOf(resolver: Resolver, site: Site): Value[] {
  const { source, definition } = site;
  const { parent } = definition;
  if (parent?.kind === "extension") {
    const trait = field(declarationNode({ source, definition: parent }), "trait");
    return [...ownerOf(resolver, site), ...(trait ? resolver.evaluate(typeFrom(source, trait), { source }) : [])];
  }
  if (writtenOwner(definition)) return ownerOf(resolver, site);
  const creation = nameNode(site).parent?.parent?.parent;
  if (creation?.type === "object_creation_expression")
    return resolver.evaluate(typeFrom(source, field(creation, "type")), { source });
  const type = parent?.kind === "variant" ? parent.parent : parent;
  return type && holdsMembers(type.kind) ? [instanceOf({ source, definition: type })] : [];
}

function ancestry(resolver: Resolver, site: Site): Value[] {
  return resolver.once(site.definition, "ancestry", [], () =>
    ownersOf(resolver, site).flatMap((owner) => lineageOf(resolver, owner)),
  );
}

function sameNameIn(resolver: Resolver, types: Value[], { definition }: Site): Value[] {
  return types.flatMap((type) => ownMembers(resolver, type, definition.name, type));
}

/** What a definition's own name also means: the member that `a.b = function` sets, the value that `{ b }` passes on. */
function alsoMeant(resolver: Resolver, { source, definition }: Site): Value[] {
  const own = occurrencesOf(source, definition.name).find(({ start }) => start === definition.nameStart);
  return own?.uses.flatMap(({ meaning }) => resolver.denote(meaning, { source })) ?? [];
}

/** The identities of a member and of those that it overrides or implements. `receiver` may add to its ancestors. */
export function kinOf(resolver: Resolver, site: Site, receiver?: Value): string[] {
  if (!isMember(site) || site.definition.kind === "constructor" || site.definition.name === "__init__")
    return [identity(site)];
  const kin = resolver.once(site.definition, "kin", [], () => {
    const meant = alsoMeant(resolver, site).flatMap((value) => (value.is === "named" ? value.site : []));
    return [site, ...meant].flatMap((one) => [named(one), ...sameNameIn(resolver, ancestry(resolver, one), one)]);
  });
  const beside = receiver?.is === "instance" ? sameNameIn(resolver, lineageOf(resolver, receiver), site) : [];
  return [...kin, ...beside].flatMap((value) => (value.is === "named" ? identity(value.site) : []));
}

/** Whether any type with a method of this name can stand behind it, without saying so. */
export function isStructural(site: Site): boolean {
  const { source, definition } = site;
  if (source.language === "python")
    return /\bProtocol\b/.test(source.text.slice(definition.parent?.start ?? 0, definition.parent?.bodyStart ?? 0));
  if (source.language !== "go" && source.dialect.family !== "javascript") return false;
  return /^(?:interface_body|interface_type|object_type)$/.test(nameNode(site).parent?.parent?.type ?? "");
}

/** The names by which Go's libraries call their interfaces. */
const GO_INTERFACE = /(?:er|or|Conn|Context|Interface|File|FS|Addr|Value|Message|Stream)$/;

/** Whether a library's member may be this extension. A Rust `impl` without a trait is reached only through a pointer. */
export function mayExtend({ source, definition: { parent } }: Site, { owner }: Foreign): boolean {
  if (source.language !== "rust" || parent?.kind !== "extension") return true;
  if (field(declarationNode({ source, definition: parent }), "trait")) return true;
  return owner !== undefined && owner.args.length > 0 && !isContainer(owner.name);
}

/** Whether a library's member may be this method at run time. */
export function mayImplement(resolver: Resolver, site: Site, { owner }: Foreign): boolean {
  if (!owner?.name || !isMember(site)) return false;
  if (site.source.language === "go") return isFunction(site.definition.kind) && GO_INTERFACE.test(owner.name);
  return (
    owner.name === "Object" ||
    ancestry(resolver, site).some((type) => type.is === "foreign" && type.name === owner.name)
  );
}
