/** How a language's syntax nodes map to definitions, and the parts that such rules are built from. */
import type { Node } from "web-tree-sitter";

export type FunctionKind = "function" | "method" | "constructor";
export type TypeKind = "class" | "struct" | "interface" | "trait" | "enum" | "type" | "module";
export type ValueKind = "constant" | "variable" | "field" | "property" | "variant" | "macro";
/** An `extension` (a Rust `impl` too) lends its name to its members and defines nothing itself. */
export type Kind = FunctionKind | TypeKind | ValueKind | "extension";

export type Name = Pick<Node, "text" | "startIndex">;

export interface Found {
  kind: Kind;
  name: Name;
  /** A qualifier written in the definition itself: a Go receiver, the `A` of `A::b`. */
  owner?: string;
  body?: Node | null;
  /** Where it ends, if that is past its node. */
  end?: number;
}

/** `local` is true inside a function, where variables are not definitions and need not be looked at. */
export type Rule = (node: Node, local: boolean) => Found[];

export interface Rules {
  definitions: Record<string, Rule>;
  /** Nodes that belong to the definition below them: comments, attributes, decorators. */
  leads: string[];
  /** For a grammar that gives leads and other code the same type of node. */
  isLead?: (node: Node) => boolean;
  /** Nameless functions and blocks, whose variables are local. */
  closures: string[];
  /** Blanks what the grammar cannot read. Keeps every offset and line. */
  prepare?: (text: string) => string;
  /** As `prepare`, for guesses: it is tried on a text that does not parse, and kept if fewer errors remain. */
  repair?: (text: string) => string;
}

export function childOfType(node: Node | null | undefined, ...types: string[]): Node | undefined {
  return node?.children.find((child) => types.includes(child.type));
}

export function found(kind: Kind, name: Name | null | undefined, body?: Node | null, owner?: string): Found[] {
  return name ? [{ kind, name, body, owner }] : [];
}

/** A definition with `name` and `body` fields. */
export function named(kind: Kind): Rule {
  return (node) => found(kind, node.childForFieldName("name"), node.childForFieldName("body"));
}

/** Values outside functions, one for each of the node's `names`. */
export function values(kind: Kind, names = (node: Node) => node.childrenForFieldName("name")): Rule {
  return (node, local) => (local ? [] : names(node).flatMap((name) => (name.isNamed ? found(kind, name) : [])));
}

/** A definition known by a keyword, such as `init`. */
export function keyword(kind: Kind, word: string, ...bodies: string[]): Rule {
  return (node) => found(kind, childOfType(node, word), childOfType(node, ...bodies));
}

/** A written type as a dotted name, without its arguments: `*a::B<T>` is "a.B". */
export function dottedName(type: string): string {
  let bare = "";
  let depth = 0;
  for (const character of type) {
    if (character === "<" || character === "[") depth++;
    else if (character === ">" || character === "]") depth--;
    else if (depth <= 0) bare += character;
  }
  return (bare.match(/[\p{L}\p{N}_$]+/gu) ?? []).join(".");
}
