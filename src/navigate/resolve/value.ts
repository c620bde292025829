/** What an expression may stand for. A list of values is a choice: any of them may be the one. */
import type { Module, Site, Source } from "../source.ts";
import type { Sources } from "../sources.ts";
import type { Expression, Space } from "../syntax/expression.ts";
import type { Syntax } from "../syntax/tree.ts";

/** Where an expression is read. */
export interface Context {
  source: Source;
  /** The object through which a member was reached, which a result of `this` stands for. */
  self?: Value;
  /** What the type parameters stand for, by the offsets of their names. */
  types?: Map<number, Deferred>;
}

/** A type argument. Most are never needed, and some refer to themselves. */
export interface Deferred {
  expression: Expression;
  context: Context;
}

/** What a name denotes, before asking for its value. */
export interface Named {
  is: "named";
  site: Site;
  context: Context;
}

export interface Instance {
  is: "instance";
  site: Site;
  args: Deferred[];
}

/**
 * Something that is not the project's. How much is known decides about its members:
 * those of a module, a type and an instance are not the project's either; those of any other value may be.
 */
export interface Foreign {
  is: "foreign";
  grade: "module" | "type" | "instance" | "value";
  name: string;
  args: Deferred[];
  /** The instance whose member this is. */
  owner?: Foreign;
}

export type Value =
  | Named
  | Instance
  | Foreign
  | Module
  | { is: "shape" | "function"; node: Syntax; context: Context }
  /** A dotted path that has not led to a definition yet. Unless `sure`, it may be no path at all. */
  | { is: "namespace"; name: string; sure: boolean }
  | { is: "unknown" };

export const UNKNOWN_VALUE: Value = { is: "unknown" };

export function named(site: Site, context?: Context): Named {
  return { is: "named", site, context: context?.source === site.source ? context : { source: site.source } };
}

export function foreign(grade: Foreign["grade"], name = "", args: Deferred[] = []): Foreign {
  return { is: "foreign", grade, name, args };
}

export function orUnknown(values: Value[]): Value[] {
  return values.length > 0 ? values : [UNKNOWN_VALUE];
}

/** The parts of resolution need each other, and meet here. */
export interface Evaluator {
  sources: Sources;
  /** A name or a member stays `named`. */
  denote(expression: Expression, context: Context): Value[];
  /** A variable gives its value. A type, a function or a module stays `named`. */
  evaluate(expression: Expression, context: Context): Value[];
  contentOf(value: Value): Value[];
  /** Empty if the owner is known and has no such member. */
  memberOf(owner: Value, name: string, space: Space, from: Source): Value[];
  /** As `memberOf`, where the owner may be a variable. */
  memberThrough(owner: Value, name: string, space: Space, from: Source): Value[];
  /** Works `compute` out once for a subject and a key. While it is under way, the same question gives `ifCircular`. */
  once(subject: object, key: string, ifCircular: Value[], compute: () => Value[]): Value[];
}
