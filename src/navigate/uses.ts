/** Every use of a name in a syntax tree, and every local declaration, in one walk. Comments and strings hold none. */
import type { Node } from "web-tree-sitter";
import type { Definition } from "../chunk/code/outline.ts";
import type { ReferenceKind } from "./kinds.ts";
import { BINDS_AFTERWARDS, contextOf, isScope, MEMBER_CALLS, NAMES, type Role, roleOfStep } from "./syntax.ts";

export interface Use {
  name: string;
  start: number;
  kind: ReferenceKind;
  /** `name`, `a.name` or `{ name: 1 }` */
  form: "bare" | "member" | "key";
}

/** A parameter, a local variable or a nested definition, and the stretch of text in which its name means it. */
export interface Binding {
  name: string;
  start: number;
  from: number;
  to: number;
  /** The declaration of the same name that is in force again once this one ends. */
  outer?: Binding;
}

export interface Range {
  start: number;
  end: number;
}

export interface Names {
  uses: Use[];
  bindings: Binding[];
  importStatements: Range[];
}

/** A node on the way down to the cursor. Only scopes and declarations pay for a range. */
interface Frame {
  type: string;
  field: string;
  context: ReferenceKind;
  parent?: Frame;
  range?: Range;
  scope?: Frame;
}

/** Imports that the grammars see as ordinary code. */
const REQUIRES = new Map(
  Object.entries({
    variable_declarator: /^(?:\w+|\{[^{}]*\})\s*=\s*(?:require|await import)\(/,
    call: /^require(?:_relative)?[ (]['"]/,
    command: /^(?:source|\.) /,
  }),
);
/** No name's role depends on more ancestors than this. */
const MAX_CLIMB = 12;

function climb(language: string, leaf: Frame): { role?: Role; member: boolean; holder?: Frame } {
  let member = false;
  let frame = leaf;
  for (let steps = 0; frame.parent && steps < MAX_CLIMB; steps++, frame = frame.parent) {
    const role = roleOfStep(language, frame.parent.type, frame.field);
    if (role === "member") member = true;
    else if (role !== "wrapper") return { role, member, holder: frame.parent };
  }
  return { member };
}

export function namesIn(root: Node, text: string, language: string, definitions: Definition[]): Names {
  const names: Names = { uses: [], bindings: [], importStatements: [] };
  const defined = new Map(definitions.map((definition) => [definition.nameStart, definition]));
  const hoists = ["python", "javascript", "typescript"].includes(language);
  const cursor = root.walk();

  function bind(name: string, start: number, scope: Frame | undefined, from = start): void {
    if (scope?.range)
      names.bindings.push({ name, start, from: hoists ? scope.range.start : from, to: scope.range.end });
  }

  /** A nested definition is known in the scope around it. */
  function bindDefinition(leaf: Frame, { name, nameStart, start, local, kind }: Definition): void {
    let scope = leaf.scope;
    while (scope?.range && scope.range.start >= start) scope = scope.parent?.scope;
    if (local && !["method", "field", "property"].includes(kind)) bind(name, nameStart, scope);
  }

  /** Binds the name if this declares it, and gives its use if it is one. */
  function read(leaf: Frame, name: string, start: number): Use | undefined {
    const use = (kind: ReferenceKind, form: Use["form"]) => ({ name, start, kind, form });
    if (leaf.context === "import") return use("import", "bare");
    const { role, member, holder } = climb(language, leaf);
    if (language === "php" && text[start - 1] === "$" && !member) {
      if (role === "binding" || role === "write") bind(`$${name}`, start - 1, leaf.scope);
      return undefined;
    }
    if (role === "label") return undefined;
    if (role === "key") return use(holder?.type.endsWith("pattern") ? "read" : "write", "key");

    const isType = leaf.type === "type_identifier" || leaf.parent?.type === "user_type";
    const isVariant = language === "rust" && /^[A-Z]/.test(name) && !isType;
    const typeOfParameter = isType && holder?.type.startsWith("parameter");
    const declares = role === "binding" || (role === "assignment" && leaf.type !== "constant");
    if (declares && !member && !isVariant && !typeOfParameter) {
      bind(name, start, leaf.scope, BINDS_AFTERWARDS.has(holder?.type ?? "") ? holder?.range?.end : start);
      if (leaf.type === "shorthand_property_identifier_pattern") return use("read", "key");
      if (role === "binding") return undefined;
    }

    // The arguments of a Rust macro are mere tokens.
    const isToken = holder?.type === "token_tree";
    const afterDot = /(?:[^.]\.|->|::)$/.test(text.substring(start - 2, start));
    const hasReceiver =
      member || (afterDot && (isToken || MEMBER_CALLS.has(holder?.type ?? "") || language === "swift"));
    const form = hasReceiver ? "member" : "bare";
    if (role === "call" || role === "instantiation" || role === "write") return use(role, form);
    if (role === "assignment") return use("write", form);
    if (isToken && /[(!]/.test(text[start + name.length] ?? "")) return use("call", form);
    return use(leaf.context === "read" && isType ? "type" : leaf.context, form);
  }

  function record(leaf: Frame, start: number, end: number): void {
    const definition = defined.get(start);
    if (definition) bindDefinition(leaf, definition);
    const use = !definition && end > start && read(leaf, text.slice(start, end), start);
    if (use) names.uses.push(use);
    if (use && leaf.type === "shorthand_property_identifier") names.uses.push({ ...use, kind: "write", form: "key" });
  }

  function enter(parent: Frame, first: boolean): Frame {
    const type = cursor.nodeType;
    const field = cursor.currentFieldName ?? (first ? "first" : "rest");
    const context = contextOf(language, parent.type, field, type, parent.context);
    const frame: Frame = { type, field, context, parent, scope: parent.scope };
    if (isScope(language, type)) frame.scope = frame;
    if (frame.scope === frame || BINDS_AFTERWARDS.has(type))
      frame.range = { start: cursor.startIndex, end: cursor.endIndex };
    if (REQUIRES.get(type)?.test(text.slice(cursor.startIndex, cursor.startIndex + 300))) frame.context = "import";
    if (frame.context === "import" && parent.context !== "import") {
      const statement = (type === "export_clause" && cursor.currentNode.parent) || cursor;
      names.importStatements.push({ start: statement.startIndex, end: statement.endIndex });
    }
    return frame;
  }

  try {
    let parent: Frame = { type: root.type, field: "", context: "read" };
    for (let first = true, more = cursor.gotoFirstChild(); more; ) {
      const frame = enter(parent, first);
      first = cursor.gotoFirstChild();
      if (first) {
        parent = frame;
        continue;
      }
      if (NAMES.has(frame.type)) record(frame, cursor.startIndex, cursor.endIndex);
      while (more && !cursor.gotoNextSibling()) {
        more = parent.parent !== undefined && cursor.gotoParent();
        parent = parent.parent ?? parent;
      }
    }
  } finally {
    cursor.delete();
  }
  return names;
}
