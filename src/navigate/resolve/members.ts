/** The members of types and of objects that are written out, and the types that they inherit from. */
import { holdsMembers, isFunction, isType } from "../../chunk/code/outline.ts";
import { unqualified } from "../../text/terms.ts";
import { folderOf } from "../project-files.ts";
import { type Site, type Source, sitesIn, textOf, writtenOwner } from "../source.ts";
import { extendedType, supertypesOf, typeParametersOf } from "../syntax/declarations.ts";
import { type Expression, member, type Space } from "../syntax/expression.ts";
import { typeFrom } from "../syntax/expressions.ts";
import { declarationAt } from "../syntax/locals.ts";
import { occurrencesOf } from "../syntax/occurrences.ts";
import { isName } from "../syntax/roles.ts";
import { ancestor, child, field, nodeAt, partsOf, type Syntax } from "../syntax/tree.ts";
import { fits, identity, isNamedLikeType, nameNode } from "./sites.ts";
import { type Context, type Evaluator, type Instance, named, UNKNOWN_VALUE, type Value } from "./value.ts";

type Shape = Extract<Value, { node: Syntax }>;

/** No type inherits from more, unless by mistake from itself. */
const MAX_LINEAGE = 40;

/** The node that a definition was made from. */
export function declarationNode(site: Site): Syntax {
  const name = nameNode(site);
  const node = ancestor(name, ({ end }) => end >= site.definition.end) ?? name;
  return field(node, "value", "right")?.type === "class" ? (field(node, "value", "right") ?? node) : node;
}

/** The context inside a type, with its parameters standing for the instance's arguments. */
export function inside({ site, args }: Instance, self?: Value): Context {
  const { source } = site;
  const context: Required<Pick<Context, "types">> & Context = { source, self, types: new Map() };
  for (const [i, { start, fallback }] of typeParametersOf(declarationNode(site)).entries()) {
    const argument = args[i] ?? (fallback && { expression: typeFrom(source, fallback), context });
    if (argument) context.types.set(start, argument);
  }
  return context;
}

/** The type, or table, that a definition belongs to although it is written outside it. */
export function ownerOf(evaluator: Evaluator, site: Site): Value[] {
  const { source, definition } = site;
  const extension =
    definition.kind === "extension"
      ? definition
      : definition.parent?.kind === "extension"
        ? definition.parent
        : undefined;
  return evaluator.once(extension ?? definition, "owner", [], () => {
    if (extension) {
      const head = declarationNode({ source, definition: extension });
      return evaluator.evaluate(typeFrom(source, field(head, "type", "name", "class")), { source });
    }
    const extended = extendedType(source, nameNode(site));
    if (extended) return evaluator.evaluate(typeFrom(source, extended), { source });
    const [first = "", ...rest] = writtenOwner(definition).split(".");
    const head: Expression = {
      op: "name",
      name: first,
      at: definition.start,
      space: source.dialect.dynamic ? "value" : "type",
    };
    const owners = evaluator.denote(
      rest.reduce((owner: Expression, name) => member(owner, name), head),
      { source },
    );
    return owners.map((owner) => (owner.is === "named" ? { is: "instance", site: owner.site, args: [] } : owner));
  });
}

/** The name of the type that a member is written for, which tells cheaply that most are not a given type's. */
function ownerWord(site: Site): string {
  const extended = extendedType(site.source, nameNode(site));
  if (extended) return /\w+(?=\s*(?:[<?[].*)?$)/s.exec(textOf(site.source, extended).replace(/<.*/s, ""))?.[0] ?? "";
  return unqualified(site.definition.symbol.slice(0, -site.definition.name.length - 1));
}

function declaredMembers(evaluator: Evaluator, type: Site, name: string): Site[] {
  const { source, definition } = type;
  const { sources } = evaluator;
  const isNear = (path: string) => source.dialect.reach !== "folder" || folderOf(path) === folderOf(source.path);
  const inFile = sitesIn(source, name);
  const isOwn = (site: Site) => {
    const { parent } = site.definition;
    if (site.source.dialect.family !== source.dialect.family || ownerWord(site) !== definition.name) return false;
    if (isNamedLikeType(site) && isFunction(site.definition.kind)) return false;
    const isOutside =
      parent?.kind === "extension" || writtenOwner(site.definition) || extendedType(site.source, nameNode(site));
    if (isOutside)
      return ownerOf(evaluator, site).some(
        (owner) => owner.is === "instance" && identity(owner.site) === identity(type),
      );
    if (!parent || !holdsMembers(parent.kind)) return false;
    // TypeScript merges an interface into a class or namespace of its name.
    return site.source === source
      ? parent.symbol === definition.symbol && (!parent.local || parent === definition)
      : identity({ source: site.source, definition: parent }) === identity(type);
  };
  const own = inFile.filter(isOwn);
  const mayBeElsewhere =
    source.dialect.openTypes && (own.length === 0 || source.dialect.family === "c" || source.language === "rust");
  if (!mayBeElsewhere) return own;
  const others = sources.filesDefining(name).filter((path) => path !== source.path && isNear(path));
  return [...own, ...others.flatMap((path) => sources.definedIn(path, name, definition.name)).filter(isOwn)];
}

/** Members that no definition declares: `self.name = 1`, a constructor's `private name`, a record's parameter. */
export function implicitMembers(type: Site, name: string): Site[] {
  const { source, definition } = type;
  const isInType = (offset: number) => {
    const around = ancestor(nodeAt(source.root, offset), ({ type }) =>
      /^(?:abstract_)?(?:class|record|interface)(?:_de\w+)?$|^(?:type_spec|struct_item)$/.test(type),
    );
    return around !== undefined && around.start <= definition.nameStart && around.end === definition.end;
  };
  const candidates = occurrencesOf(source, name).filter(
    ({ start }) => definition.start <= start && start < definition.end,
  );
  return candidates.flatMap(({ start, uses: [use], declares }) => {
    const node = nodeAt(source.root, start);
    const target = use?.kind === "write" && use.meaning.op === "member" ? use.meaning.of : undefined;
    const isAssigned =
      source.dialect.dynamic && (target?.op === "self" || (target?.op === "name" && target.name === "self"));
    const isDeclared = declares?.implicit === "member" && node.parent?.parent?.type !== "object_type";
    return (isAssigned || isDeclared) && isInType(start)
      ? { source, definition: declares ?? declarationAt(source, node, "member") }
      : [];
  });
}

/** Go names an embedded field after its type. */
function embeddedField({ source, definition }: Site, name: string): Site[] {
  if (source.language !== "go") return [];
  return occurrencesOf(source, name).flatMap(({ start }) => {
    const node = nodeAt(source.root, start);
    const entry =
      definition.start <= start && start < definition.end
        ? ancestor(node, ({ type }) => !/^(?:qualified|generic)_type$/.test(type))
        : undefined;
    return entry?.type === "field_declaration" && !field(entry, "name")
      ? { source, definition: declarationAt(source, node, "member") }
      : [];
  });
}

export function parentsOf(evaluator: Evaluator, type: Instance): Value[] {
  const { source, definition } = type.site;
  if (!isType(definition.kind)) return [];
  const parts = definition.local
    ? [type.site]
    : sitesIn(source, definition.name).filter((site) => identity(site) === identity(type.site));
  return parts.flatMap((site) =>
    supertypesOf(source, declarationNode(site)).flatMap((one) => evaluator.evaluate(one, inside({ ...type, site }))),
  );
}

/** A type and all that it inherits from, each before its ancestors. What is not the project's ends a branch. */
export function lineageOf(evaluator: Evaluator, type: Value): Value[] {
  const compute = () => {
    const lineage = [type];
    const seen = new Set<string>();
    for (const one of lineage) {
      if (one.is !== "instance" || seen.has(identity(one.site)) || lineage.length > MAX_LINEAGE) continue;
      seen.add(identity(one.site));
      const parents = parentsOf(evaluator, one).filter(
        (parent) => parent.is !== "instance" || !seen.has(identity(parent.site)),
      );
      // Go finds the shallowest member; the others go through one parent's ancestors before the next parent.
      lineage.splice(one.site.source.language === "go" ? lineage.length : lineage.indexOf(one) + 1, 0, ...parents);
    }
    return lineage;
  };
  const isPlain = type.is === "instance" && type.args.length === 0;
  return isPlain ? evaluator.once(type.site.definition, "lineage", [type], compute) : compute();
}

function entriesOf({ node }: Shape): Syntax[] {
  return partsOf(child(node, "field_declaration_list", "class_body", "template_body") ?? node);
}

function membersOfShape(evaluator: Evaluator, shape: Shape, name: string, space: Space): Value[] {
  const { context, node } = shape;
  const { source } = context;
  const keys = entriesOf(shape).flatMap((entry) => {
    const names = entry.children.filter((part) => part.field === "name" || part.field === "key");
    const declared = entry.children.flatMap((part) => (part.field === "declarator" && field(part, "name")) || []);
    return [entry, ...names, ...declared].filter((key) => isName(key) && textOf(source, key) === name);
  });
  const own = keys.map((key) => named({ source, definition: declarationAt(source, key, "member") }, context));
  if (own.length > 0) return own;
  const isExtending = /creation|instance/.test(node.type);
  const parents = isExtending
    ? evaluator.evaluate(typeFrom(source, field(node, "type") ?? node.children[0]), context)
    : [];
  const isOpen = entriesOf(shape).some(({ type }) => type === "spread_element" || type === "index_signature");
  return isOpen ? [UNKNOWN_VALUE] : parents.flatMap((parent) => evaluator.memberOf(parent, name, space, source));
}

/** The members of that name in one type of a lineage, without those that it inherits. */
export function ownMembers(evaluator: Evaluator, type: Value, name: string, self: Value): Value[] {
  if (type.is === "shape") return membersOfShape(evaluator, type, name, "any").filter(({ is }) => is === "named");
  if (type.is !== "instance") return [];
  const members = evaluator.once(type.site.definition, `member ${name}`, [], () => {
    const declared = declaredMembers(evaluator, type.site, name);
    const implicit =
      declared.length > 0 ? [] : [...implicitMembers(type.site, name).slice(0, 1), ...embeddedField(type.site, name)];
    return [...declared, ...implicit].map((site) => named(site));
  });
  const context = members.length > 0 ? inside(type, self) : undefined;
  return members.map((one) =>
    one.is === "named"
      ? { ...one, context: one.site.source === context?.source ? context : { source: one.site.source, self } }
      : one,
  );
}

/** Rust's and Java's fields and methods may share a name. */
function preferring(values: Value[], space: Space): Value[] {
  const isCalled = (value: Value) => value.is === "named" && isFunction(value.site.definition.kind);
  const fitting = values.filter(
    (value) => fits(value, space) && (space === "any" || space === "type" || isCalled(value) === (space === "call")),
  );
  return fitting.length > 0 ? fitting : values;
}

export function membersOfObject(evaluator: Evaluator, owner: Instance | Shape, name: string, space: Space): Value[] {
  if (owner.is !== "instance")
    return owner.is === "shape" ? membersOfShape(evaluator, owner, name, space) : [UNKNOWN_VALUE];
  const isAssigned = (value: Value) =>
    value.is === "named" && value.site.definition.implicit === "member" && owner.site.source.dialect.dynamic;
  const first = ownMembers(evaluator, owner, name, owner);
  if (first.length > 0 && !first.some(isAssigned)) return preferring(first, space);
  const lineage = lineageOf(evaluator, owner);
  const found = lineage.map((type) => ownMembers(evaluator, type, name, owner)).filter((members) => members.length > 0);
  // An assignment declares a member only if no ancestor does.
  const members = found.find((group) => !group.some(isAssigned)) ?? found.at(-1);
  if (members) return preferring(members, space);
  return lineage.some(({ is }) => is === "foreign" || is === "unknown") ? [UNKNOWN_VALUE] : [];
}

/** The type whose method lies around an offset. */
export function selfAt(
  evaluator: Evaluator,
  source: Source,
  at: number,
  innermost: Site["definition"] | undefined,
): Value[] {
  const node = nodeAt(source.root, at);
  if (source.dialect.family === "javascript") {
    // `this` is bound anew by every function but an arrow.
    const binder = ancestor(node, ({ type }) =>
      /^(?:(?:generator_)?function(?:_expression|_declaration)?|method_definition|class_body|interface_body)$/.test(
        type,
      ),
    );
    const isOwned =
      innermost &&
      binder &&
      writtenOwner(innermost) !== "" &&
      innermost.end >= binder.end &&
      innermost.bodyStart === field(binder, "body")?.start;
    const isInType = binder?.type.endsWith("_body") || binder?.parent?.type === "class_body";
    const holder = binder?.type.endsWith("_body") ? binder.parent : binder?.parent?.parent;
    if (isOwned) return ownerOf(evaluator, { source, definition: innermost });
    if (!isInType) return [UNKNOWN_VALUE];
    let type = innermost;
    while (type && !(isType(type.kind) && type.end === holder?.end)) type = type.parent;
    return type ? [{ is: "instance", site: { source, definition: type }, args: [] }] : [UNKNOWN_VALUE];
  }
  for (let around = innermost; around; around = around.parent) {
    const site = { source, definition: around };
    const isExtending = isFunction(around.kind) && source.language === "kotlin" && extendedType(source, nameNode(site));
    if (around.kind === "extension" || isExtending || (isFunction(around.kind) && writtenOwner(around)))
      return ownerOf(evaluator, site);
    if (holdsMembers(around.kind)) return [{ is: "instance", site, args: [] }];
  }
  return source.language === "zig" ? [{ is: "module", path: source.path }] : [UNKNOWN_VALUE];
}

export const instanceOf = (site: Site): Instance => ({ is: "instance", site, args: [] });
