/** What code says about where a value comes from, in terms common to all languages. resolve/ works out what it is. */
import type { Syntax } from "./tree.ts";

/** Most languages let a type, a value and a function share a name. */
export type Space = "type" | "value" | "call" | "macro" | "any";

export type Expression =
  /** A name as seen from an offset. */
  | { op: "name"; name: string; at: number; space: Space }
  | { op: "member"; of: Expression; name: string; space: Space }
  /** What is declared at this very node. */
  | { op: "declared"; node: Syntax }
  /** A module's path as an import writes it. */
  | { op: "module"; path: string; at: number }
  /** The root of all namespaces. `sure` if the language allows nothing else here. */
  | { op: "root"; sure: boolean }
  | { op: "self" | "super"; at: number }
  /** A value of a type. */
  | { op: "instance"; of: Expression; args: Expression[] }
  /** A value of a type that the language provides. */
  | { op: "builtin"; name: string; args: Expression[] }
  /** An object, a type or a function that is written out and has no name. */
  | { op: "shape" | "function"; node: Syntax }
  /** The result of a call; what indexing gives; what iterating gives; what is inside an option or a result. */
  | { op: "call" | "element" | "item" | "unwrap"; of: Expression }
  /** A part of a tuple; the type of a function's parameter. */
  | { op: "nth" | "parameter"; of: Expression; index: number }
  | { op: "either"; of: Expression[] }
  | { op: "unknown" };

export const UNKNOWN: Expression = { op: "unknown" };
/** `null` and its like, which have no members to confuse with others. */
export const NOTHING: Expression = { op: "either", of: [] };

export function member(of: Expression, name: string, space: Space = "any"): Expression {
  return { op: "member", of, name, space };
}

export function instance(of: Expression, args: Expression[] = []): Expression {
  return { op: "instance", of, args };
}

export function builtin(name: string, ...args: Expression[]): Expression {
  return { op: "builtin", name, args };
}

/** The `c` of `a.b.c`. */
export function lastName(expression: Expression): string | undefined {
  return expression.op === "name" || expression.op === "member" ? expression.name : undefined;
}
