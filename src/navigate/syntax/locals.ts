/** Names that the outline leaves out, and the stretch of text in which a local name holds. */
import type { Definition } from "../../chunk/code/outline.ts";
import { type Declaration, definitionsAt, enclosing, perSource, type Source, textOf } from "../source.ts";
import { BINDS_AFTERWARDS, BLOCKS, COMPREHENSIONS, FUNCTIONS } from "./roles.ts";
import { ancestor, field, nodeAt, type Syntax, sibling } from "./tree.ts";

export interface Extent {
  from: number;
  to: number;
}

const implicitDeclarations = perSource(() => new Map<number, Declaration>());

/** The definition whose name this is; else a declaration made for it, which is the same each time. */
export function declarationAt(source: Source, node: Syntax, implicit: "local" | "member"): Declaration {
  const known = definitionsAt(source).get(node.start) ?? implicitDeclarations(source).get(node.start);
  if (known) return known;
  const { start, end } = node;
  const name = textOf(source, node);
  let parent = enclosing(source, start);
  while (implicit === "member" && parent && ["method", "constructor"].includes(parent.kind)) parent = parent.parent;
  const symbol = parent ? `${parent.symbol}.${name}` : name;
  const place = { lead: start, start, nameStart: start, end };
  const kind = implicit === "local" ? "variable" : "field";
  const declaration: Declaration = { ...place, name, symbol, kind, local: implicit === "local", parent, implicit };
  implicitDeclarations(source).set(start, declaration);
  return declaration;
}

function isScope(source: Source, node: Syntax): boolean {
  const { type } = node;
  return (
    source.dialect.isScope?.(node, source) ?? (FUNCTIONS.has(type) || COMPREHENSIONS.has(type) || BLOCKS.has(type))
  );
}

/** The function or block around a node; else the file. */
export function scopeAround(source: Source, node: Syntax): Syntax {
  return ancestor(node, (around) => isScope(source, around)) ?? source.root;
}

/** Whether a local name is declared outside every function and block, as in `export const { a } = b`. */
export function holdsInFile(source: Source, { implicit, nameStart }: Declaration): boolean {
  return implicit === "local" && scopeAround(source, nodeAt(source.root, nameStart)) === source.root;
}

function endOf(source: Source, scope: Syntax): number {
  // Dart's grammar puts a function's body beside its signature.
  const next =
    source.language === "dart"
      ? sibling(scope.parent?.type === "method_signature" ? scope.parent : scope, 1)
      : undefined;
  return scope.parent ? (next?.type === "function_body" ? next : scope).end : source.text.length;
}

/** Where the name that `holder` declares holds. */
export function extentOfLocal(source: Source, name: Syntax, holder: Syntax): Extent {
  const isVar = source.dialect.family === "javascript" && holder.parent?.type === "variable_declaration";
  const scope = isVar ? (ancestor(name, ({ type }) => FUNCTIONS.has(type)) ?? source.root) : scopeAround(source, name);
  const to = endOf(source, scope);
  // Python works out defaults and annotations outside the function.
  if (source.dialect.hoists)
    return { from: ((source.language === "python" && field(scope, "body")) || scope).start, to };
  const statement =
    holder.type === "variable_list" && holder.parent?.type === "assignment_statement" ? holder.parent : holder;
  return { from: BINDS_AFTERWARDS.has(holder.type) ? statement.end : name.start, to };
}

/** A nested function or type is known throughout the scope around it. */
export function extentOfNested(source: Source, name: Syntax, { start }: Definition): Extent {
  const isOwnName = name.parent?.type === "function_expression";
  const scope =
    (isOwnName ? name.parent : ancestor(name, (around) => around.start < start && isScope(source, around))) ??
    source.root;
  return { from: scope.start, to: endOf(source, scope) };
}
