/** A parsed file, and what navigation needs to know about its language. */
import { type Definition, holdsMembers } from "../chunk/code/outline.ts";
import type { Role } from "../files/role.ts";
import type { ProjectFiles } from "./project-files.ts";
import type { Expression } from "./syntax/expression.ts";
import type { NameRole } from "./syntax/roles.ts";
import { lastAtOrBefore, type Syntax } from "./syntax/tree.ts";

export interface Source {
  path: string;
  language: string;
  dialect: Dialect;
  role: Role;
  text: string;
  /** The text as the grammar saw it, with blanks for what it cannot read. */
  parsed: string;
  lineStarts: number[];
  root: Syntax;
  definitions: Definition[];
}

/** A definition, or a name that the outline leaves out: a local variable, or a member such as `self.name = 1` makes. */
export interface Declaration extends Definition {
  implicit?: "local" | "member";
}

/** A declaration, with its file. */
export interface Site {
  source: Source;
  definition: Declaration;
}

export interface Import {
  /** Its name in this file; "*" if it brings in all its members. */
  name: string;
  value: Expression;
  statement: Syntax;
}

/** What a file takes from others and gives to them. */
export interface Header {
  imports: Import[];
  /** For languages that list them. "*" passes on all members of a module, and "=" stands for the module itself. */
  exports: Import[];
  /** What each name in an import or export statement means, by its offset. */
  written: Map<number, Expression>;
}

/** A file of the project, or for Go and Python's plain packages a folder. */
export interface Module {
  is: "module";
  path: string;
  /** A Rust module inside that file. */
  inner?: Definition;
}

/** Where an import leads: into the project, out of it, or nobody knows. A guess is a module together with "unknown". */
export type Origin = Module | { is: "outside" } | { is: "unknown" };

export interface Dialect {
  /** Languages of one family can use each other's definitions. */
  family: string;
  /** Where a name is looked for that the file neither defines nor imports. */
  reach: "nowhere" | "folder" | "namespace" | "outer namespaces" | "everywhere";
  /** Other files see only what `Header.exports` lists. */
  listsExports?: boolean;
  /** Inside a type, a member's bare name means that member. */
  implicitSelf?: boolean;
  /** A type's members may be defined in other files than the type. */
  openTypes?: boolean;
  /** A variable without a declared type may be given values of several. */
  dynamic?: boolean;
  /** A local name holds from the start of its scope, not from its declaration. */
  hoists?: boolean;
  /** The spaces in which a name cannot mean something of another space. */
  spaces?: ("type" | "call" | "macro")[];
  /** Words for the object, or type, whose method this is. */
  self?: string[];
  super?: string;
  /** Names that the language provides. */
  builtins?: Set<string>;
  /** By type of node: adds what it imports or exports to the header. */
  statements?: Record<string, (node: Syntax, source: Source, header: Header) => void>;
  /** `inner` is the Rust module in which the import stands, if that is not the file itself. */
  findModule?(files: ProjectFiles, from: string, path: string, inner?: Definition): Origin[];
  /** The module of this name below another, if it has a file of its own. */
  findSubmodule?(files: ProjectFiles, parent: Module, name: string): Module | undefined;
  /** The module that a name stands for without any import that says so. */
  findUnimported?(files: ProjectFiles, source: Source, name: string): Origin[] | undefined;
  /** A name's role, where its place in the parent does not tell it. */
  roleOf?(name: Syntax, source: Source): NameRole | undefined;
  /** Overrules the common table of scopes. */
  isScope?(node: Syntax, source: Source): boolean | undefined;
}

/** Keeps what `compute` gives for as long as the source is kept. */
export function perSource<T>(compute: (source: Source) => T): (source: Source) => T {
  const known = new WeakMap<Source, T>();
  return (source) => {
    const value = known.get(source) ?? compute(source);
    known.set(source, value);
    return value;
  };
}

export function textOf({ text }: Source, node: Syntax | undefined): string {
  return node ? text.slice(node.start, node.end) : "";
}

/** The content of a string literal. */
export function unquoted(source: Source, node: Syntax | undefined): string {
  return textOf(source, node).slice(1, -1);
}

const byName = perSource(({ definitions }) => Map.groupBy(definitions, ({ name }) => name));

/** The file's definitions of an unqualified name. An extension defines none. */
export function sitesIn(source: Source, name: string): Site[] {
  const definitions = byName(source).get(name) ?? [];
  return definitions.flatMap((definition) => (definition.kind === "extension" ? [] : { source, definition }));
}

/** By the offsets of their names. */
export const definitionsAt = perSource(({ definitions }) => new Map(definitions.map((one) => [one.nameStart, one])));

/** The innermost definition around `offset`. */
export function enclosing({ definitions }: Source, offset: number): Definition | undefined {
  let around = definitions[lastAtOrBefore(definitions, ({ start }) => start, offset)];
  while (around && around.end <= offset) around = around.parent;
  return around;
}

/** The innermost module that is, or lies around, a definition. */
export function moduleAround(definition: Definition | undefined): Definition | undefined {
  return !definition || definition.kind === "module" ? definition : moduleAround(definition.parent);
}

/** The qualifier in a definition itself: a Go receiver's type, the "A" of `A::b` or `A.prototype.b`. Else empty. */
export function writtenOwner({ symbol, name, parent }: Definition): string {
  return symbol.slice(parent ? parent.symbol.length + 1 : 0, Math.max(0, symbol.length - name.length - 1));
}

/** Whether it belongs to a type or an object, rather than to a file, a module or a function. */
export function isMember({ source, definition }: Site): boolean {
  const { parent, kind, implicit } = definition;
  if (implicit) return implicit === "member";
  // C's enumerators share the scope of their enum.
  if (kind === "variant") return source.dialect.family !== "c";
  if (["method", "constructor", "field", "property"].includes(kind) && (parent || kind === "method")) return true;
  return parent !== undefined && holdsMembers(parent.kind) && (parent.kind !== "module" || source.language === "ruby");
}
