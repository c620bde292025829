/** What surrounds a place in a file. */
import type { Definition } from "../chunk/code/outline.ts";
import type { Import } from "./imports.ts";
import type { ScannedSource, Source } from "./sources.ts";
import type { Binding, Use } from "./uses.ts";

/** The index of the last item whose offset is at most `offset`, or -1. */
export function lastAtOrBefore<T>(items: T[], offsetOf: (item: T) => number, offset: number): number {
  let low = -1;
  for (let high = items.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    const item = items[middle];
    if (item !== undefined && offsetOf(item) <= offset) low = middle;
    else high = middle;
  }
  return low;
}

/** The innermost definition around `offset`. */
export function enclosing({ definitions }: Source, offset: number): Definition | undefined {
  let around = definitions[lastAtOrBefore(definitions, ({ start }) => start, offset)];
  while (around && around.end <= offset) around = around.parent;
  return around;
}

/** "A.B" for the definition A.B.c; empty at the top level. */
export function ownerOf({ symbol, name }: Definition): string {
  return symbol.slice(0, Math.max(0, symbol.length - name.length - 1));
}

/** The innermost local declaration of `name` that is in force at `offset`. */
export function bindingOf(source: ScannedSource, name: string, offset: number): Binding | undefined {
  const bindings = source.bindings.get(name) ?? [];
  let binding = bindings[lastAtOrBefore(bindings, ({ from }) => from, offset)];
  while (binding && binding.to <= offset) binding = binding.outer;
  return binding;
}

/** The uses that name what `type` extends or implements. */
export function supertypesOf({ inherited }: ScannedSource, { bodyStart, start, end }: Definition): Use[] {
  const head = [start, bodyStart ?? end].map((at) => lastAtOrBefore(inherited, (use) => use.start, at) + 1);
  return inherited.slice(...head);
}

export function importOf({ imports }: ScannedSource, name: string): Import | undefined {
  return imports.find(({ names }) => names.has(name));
}

export function importAround({ imports }: ScannedSource, offset: number): Import | undefined {
  const statement = imports[lastAtOrBefore(imports, ({ start }) => start, offset)];
  return statement && offset < statement.end ? statement : undefined;
}

/** The name under which what `use` means was defined: `a`, for a `b` after `import a as b`. */
export function originalName(source: ScannedSource, { name, form }: Use): string {
  return (form === "bare" && importOf(source, name)?.names.get(name)) || name;
}

/** The word before the dot of a member: "b" in `a.b.name`, "" in `a().name`. `chained` if a dot precedes it too. */
export function receiverOf({ text }: Source, { start }: Use): { word: string; chained: boolean; path: boolean } {
  const before = text.slice(Math.max(0, start - 120), start).trimEnd();
  const operator = /(?:[!?&]?\.|\??->|::\$?)$/.exec(before)?.[0] ?? "";
  const rest = before
    .slice(0, before.length - operator.length)
    .trimEnd()
    .replace(/super\(\)$/, "super");
  const word = operator ? (rest.split(/[^\p{L}\p{N}_$#]/u).at(-1) ?? "") : "";
  const chained = /(?:[^.]\.|->)$/.test(rest.slice(0, rest.length - word.length).trimEnd());
  return { word, chained, path: operator.startsWith("::") };
}
