/** What can be said of a definition from its own file. */
import { isFunction, isType } from "../../chunk/code/outline.ts";
import { folderOf } from "../project-files.ts";
import { isMember, type Site, writtenOwner } from "../source.ts";
import { extendedType } from "../syntax/declarations.ts";
import type { Space } from "../syntax/expression.ts";
import { namespaceAt } from "../syntax/header.ts";
import { nodeAt, type Syntax } from "../syntax/tree.ts";
import type { Value } from "./value.ts";

export function nameNode({ source, definition }: Site): Syntax {
  return nodeAt(source.root, definition.nameStart);
}

/** The words before its name, from the start of its statement. */
export function headOf({ source: { text }, definition: { start, nameStart } }: Site): string {
  return text.slice(Math.max(start, nameStart - 200), nameStart);
}

export function isTypeParameter(site: Site): boolean {
  return (
    site.definition.implicit === "local" &&
    /^(?:type_parameter|infer_type|mapped_type)/.test(nameNode(site).parent?.type ?? "")
  );
}

/** An interface or an alias in TypeScript, beside which a value may have the same name. */
export function isOnlyType({ source, definition: { kind } }: Site): boolean {
  return source.dialect.family === "javascript" && (kind === "interface" || kind === "type");
}

/** Java's and C#'s constructors have their type's name, which means the type. */
export function isNamedLikeType({ definition: { name, symbol } }: Site): boolean {
  return symbol.endsWith(`${name}.${name}`) && symbol.split(".").at(-2) === name;
}

/** Other files cannot see it: C's `static`, a macro or type outside a header, Lua's `local`. */
export function isFilePrivate(site: Site): boolean {
  const { source, definition } = site;
  if (source.language === "lua")
    return /\blocal\s+(?:function\s+|[\w, ]*)$/.test(
      source.text.slice(Math.max(0, definition.nameStart - 80), definition.nameStart),
    );
  if (source.dialect.family !== "c" || definition.parent || /\.(?:h\w*|in[lc]|[it]pp)$/.test(source.path)) return false;
  return /^static\b/.test(headOf(site)) || definition.kind === "macro" || isType(definition.kind);
}

/** A bare name can mean it. `a.b = function` and `{ b() {} }` define no such name. */
export function isLexical(site: Site): boolean {
  const { source, definition } = site;
  if (source.dialect.family === "javascript") return /^(?:type_)?identifier$/.test(nameNode(site).type);
  if (source.language === "lua" && nameNode(site).parent?.type === "field") return false;
  return !writtenOwner(definition) && !(isNamedLikeType(site) && isFunction(definition.kind));
}

export function isTopLevel(site: Site): boolean {
  const { parent, local, kind } = site.definition;
  return !local && !isMember(site) && (!parent || kind === "variant") && isLexical(site);
}

/** It adds a method to a type that may not be the project's. */
export function isExtension(site: Site): boolean {
  const { source, definition } = site;
  const isInTrait = source.language === "rust" && definition.parent?.kind === "trait";
  return isInTrait || definition.parent?.kind === "extension" || extendedType(source, nameNode(site)) !== undefined;
}

/** With its namespace or package. */
export function qualifiedName({ source, definition }: Site): string {
  const namespace = namespaceAt(source, definition.nameStart);
  return namespace ? `${namespace}.${definition.symbol}` : definition.symbol;
}

/** What several definitions must share to be one thing. */
function homeOf(site: Site): string {
  const { source, definition } = site;
  if (source.language === "go") return `${folderOf(source.path)}/`;
  if (source.dialect.family === "c") return isFilePrivate(site) ? source.path : "";
  const isReopened =
    source.language === "ruby"
      ? !isFunction(definition.kind)
      : source.language === "csharp" && isType(definition.kind) && /\bpartial\s/.test(headOf(site));
  return isReopened ? `${source.language} ${namespaceAt(source, definition.nameStart)}` : source.path;
}

const identities = new WeakMap<Site["definition"], string>();

/** Overloads, a C function and its prototypes, and the parts of a partial class are one thing. */
export function identity(site: Site): string {
  const { source, definition } = site;
  const known = identities.get(definition);
  if (known) return known;
  const isInLiteral =
    source.dialect.family === "javascript" && /^object(?:_type)?$/.test(nameNode(site).parent?.parent?.type ?? "");
  const isAlone = definition.local || (isInLiteral && nameNode(site).parent?.type !== "method_signature");
  const key = `${homeOf(site)}\0${definition.symbol}\0${isAlone ? definition.nameStart : isOnlyType(site) ? "type" : ""}`;
  identities.set(definition, key);
  return key;
}

/** Whether a name written in this space can mean the value. */
export function fits(value: Value, space: Space): boolean {
  if (value.is !== "named" || space === "any") return true;
  const { site } = value;
  const { kind } = site.definition;
  const { spaces = [], family } = site.source.dialect;
  if (kind === "macro") return !spaces.includes("macro") || space === "macro";
  if (space === "macro") return false;
  if (space === "type")
    return (
      !spaces.includes("type") ||
      isType(kind) ||
      kind === "module" ||
      (kind === "variant" && family !== "c") ||
      isTypeParameter(site)
    );
  if (family === "javascript") return !isOnlyType(site) && !isTypeParameter(site);
  if (family === "rust" && kind === "module") return false;
  const isVariable = !isFunction(kind) && !isType(kind);
  if (!spaces.includes("call")) return true;
  return space === "call" ? !isVariable : !isFunction(kind);
}
