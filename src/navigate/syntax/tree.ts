/** A syntax tree in plain objects. tree-sitter's own lives in WebAssembly memory, and is slow to climb. */
import type { Node } from "web-tree-sitter";

/** A named node. Keywords and punctuation are the gaps between nodes. */
export interface Syntax {
  type: string;
  /** The grammar's name for its place in the parent. Without one it is "first", if it opens the parent, or "rest". */
  field: string;
  start: number;
  end: number;
  parent: Syntax | undefined;
  children: Syntax[];
}

const NO_CHILDREN: Syntax[] = [];

export const words = (list: string) => new Set(list.trim().split(/\s+/));

/** JavaScript's grammar takes the `default` of `{ default as a }` for a keyword, and TypeScript's for a name. */
const NAMES_KEYWORDS = words("import_specifier export_specifier namespace_export");

export function copyTree(root: Node): Syntax {
  const top: Syntax = { type: root.type, field: "", start: 0, end: root.endIndex, parent: undefined, children: [] };
  const cursor = root.walk();
  // Each question to the cursor crosses into WebAssembly, so what follows from a type's id is asked once.
  const types: (string | undefined)[] = [];
  try {
    let parent = top;
    for (let first = true, more = cursor.gotoFirstChild(); more; ) {
      const id = cursor.nodeTypeId;
      types[id] ??= cursor.nodeIsNamed ? cursor.nodeType : "";
      const type = types[id] || (NAMES_KEYWORDS.has(parent.type) && cursor.nodeType === "default" ? "identifier" : "");
      if (type) {
        const field = cursor.currentFieldName ?? (first ? "first" : "rest");
        const node: Syntax = {
          type,
          field,
          start: cursor.startIndex,
          end: cursor.endIndex,
          parent,
          children: NO_CHILDREN,
        };
        if (parent.children === NO_CHILDREN) parent.children = [node];
        else parent.children.push(node);
        first = cursor.gotoFirstChild();
        if (first) {
          parent = node;
          continue;
        }
      }
      first = false;
      while (more && !cursor.gotoNextSibling()) {
        more = parent.parent !== undefined && cursor.gotoParent();
        parent = parent.parent ?? parent;
      }
    }
  } finally {
    cursor.delete();
  }
  return top;
}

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

const startOf = ({ start }: Syntax) => start;

/** The smallest node that holds `offset`. */
export function nodeAt(root: Syntax, offset: number): Syntax {
  for (let node = root; ; ) {
    const inner = node.children[lastAtOrBefore(node.children, startOf, offset)];
    if (!inner || inner.end <= offset) return node;
    node = inner;
  }
}

export function isComment({ type }: Syntax): boolean {
  return type.includes("comment");
}

/** The children that are code. */
export function partsOf(node: Syntax | undefined): Syntax[] {
  return node?.children.filter((part) => !isComment(part)) ?? [];
}

/** The child in the first of these fields that has one. */
export function field(node: Syntax | undefined, ...names: string[]): Syntax | undefined {
  for (const name of names) {
    const found = node?.children.find((part) => part.field === name);
    if (found) return found;
  }
  return undefined;
}

export function child(node: Syntax | undefined, ...types: string[]): Syntax | undefined {
  return node?.children.find(({ type }) => types.includes(type));
}

/** The next node of code after this one, or with a step of -1 before it. */
export function sibling(node: Syntax, step: 1 | -1): Syntax | undefined {
  const all = node.parent?.children ?? [];
  let at = lastAtOrBefore(all, startOf, node.start) + step;
  for (let next = all[at]; next && isComment(next); next = all[at]) at += step;
  return all[at];
}

export function ancestor(node: Syntax, test: (node: Syntax) => boolean): Syntax | undefined {
  let around = node.parent;
  while (around && !test(around)) around = around.parent;
  return around;
}

/** `node` and all below it, in the order of the text. It does not go into those that fail `enter`. */
export function descendants(node: Syntax, enter: (node: Syntax) => boolean = () => true): Syntax[] {
  const found: Syntax[] = [];
  const waiting = [node];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    found.push(next);
    if (next.children.length > 0 && enter(next)) for (const part of next.children.toReversed()) waiting.push(part);
  }
  return found;
}
