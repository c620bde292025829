/** Languages that import from named packages or namespaces, wherever their files lie. */
import { type Dialect, type Header, type Source, textOf } from "../source.ts";
import { type Expression, lastName } from "../syntax/expression.ts";
import { bind, namesBelow, pathThrough } from "../syntax/header.ts";
import { FUNCTIONS, isName } from "../syntax/roles.ts";
import { child, field, partsOf, type Syntax } from "../syntax/tree.ts";

const ROOT: Expression = { op: "root", sure: true };
/** In C# and Scala a path may also start from the namespace around it. */
const SOME_ROOT: Expression = { op: "root", sure: false };

function add(
  source: Source,
  header: Header,
  statement: Syntax,
  value: Expression,
  alias?: Syntax,
  isWildcard = false,
): void {
  if (alias) bind(source, header, statement, alias, value);
  else header.imports.push({ name: isWildcard ? "*" : (lastName(value) ?? ""), value, statement });
}

/** `import a.b.C`, `import static a.B.*`, `import a.B as C` */
function jvmImport(node: Syntax, source: Source, header: Header): void {
  const [path, alias] = partsOf(node);
  if (!path) return;
  const value = pathThrough(source, header, ROOT, namesBelow(path));
  add(source, header, node, value, isName(alias) ? alias : undefined, /\*\s*;?\s*$/.test(textOf(source, node)));
}

export const java: Dialect = {
  family: "java",
  reach: "namespace",
  implicitSelf: true,
  spaces: ["type", "call"],
  self: ["this"],
  super: "super",
  statements: { import_declaration: jvmImport },
};

export const kotlin: Dialect = {
  ...java,
  openTypes: true,
  spaces: ["type"],
  statements: { import: jvmImport },
  roleOf(name, { text }) {
    const holder = name.parent;
    if (holder?.type === "infix_expression") return name === holder.children[1] ? "call" : undefined;
    if (holder?.type === "class_parameter" && isName(name)) return "binding";
    return holder?.type === "value_argument" && /^\s*=(?!=)/.test(text.slice(name.end, holder.end)) ? "key" : undefined;
  },
};

/** `import a.{B, C => D, _}`. One statement may hold several paths, with commas between them. */
function scalaImport(node: Syntax, source: Source, header: Header): void {
  let value = SOME_ROOT;
  const parts = partsOf(node);
  for (const [i, part] of parts.entries()) {
    const next = parts[i + 1];
    const isLast = !next || source.text.slice(part.end, next.start).includes(",");
    const name = textOf(source, part);
    if (!isLast && value === SOME_ROOT && /^[A-Z]/.test(name)) {
      value = { op: "name", name, at: part.start, space: "any" };
      header.written.set(part.start, value);
    } else if (!isLast) value = pathThrough(source, header, value, [part]);
    for (const selector of !isLast ? [] : part.type === "namespace_selectors" ? partsOf(part) : [part]) {
      const chosen = pathThrough(source, header, value, namesBelow(field(selector, "name") ?? selector));
      add(source, header, node, chosen, field(selector, "alias"), selector.type === "namespace_wildcard");
    }
    if (isLast) value = SOME_ROOT;
  }
}

export const scala: Dialect = {
  ...java,
  reach: "outer namespaces",
  openTypes: true,
  spaces: ["type"],
  statements: { import_declaration: scalaImport },
  roleOf: ({ parent, field }) =>
    parent?.type === "assignment_expression" && field === "left" && parent.parent?.type === "arguments"
      ? "key"
      : undefined,
};

export const csharp: Dialect = {
  family: "csharp",
  reach: "outer namespaces",
  implicitSelf: true,
  openTypes: true,
  spaces: ["type"],
  self: ["this"],
  super: "base",
  statements: {
    using_directive(node, source, header) {
      const alias = partsOf(node).length > 1 ? field(node, "name") : undefined;
      const names = namesBelow(partsOf(node).at(-1)).filter((name) => name.field !== "alias");
      add(source, header, node, pathThrough(source, header, SOME_ROOT, names), alias, true);
    },
  },
  roleOf({ parent, field }) {
    if (parent?.type === "as_expression" && field === "right") return "type";
    if (parent?.type === "attribute" && field === "name") return "type";
    const list = parent?.type === "assignment_expression" && field === "left" ? parent.parent?.type : undefined;
    return list === "initializer_expression" || list === "attribute_argument" ? "key" : undefined;
  },
};

export const php: Dialect = {
  family: "php",
  reach: "outer namespaces",
  dynamic: true,
  self: ["$this", "self", "static"],
  super: "parent",
  statements: {
    namespace_use_clause(node, source, header) {
      const group = node.parent?.type === "namespace_use_group" ? node.parent.parent : undefined;
      const names = [...namesBelow(child(group, "namespace_name")), ...namesBelow(node.children[0])];
      add(source, header, node, pathThrough(source, header, ROOT, names), field(node, "alias"));
    },
  },
  roleOf({ parent, field, type }) {
    if (type !== "variable_name") return undefined;
    if (parent?.type === "property_promotion_parameter" || parent?.type === "catch_clause") return "binding";
    return parent?.type === "assignment_expression" && field === "left" ? "assignment" : undefined;
  },
  isScope: ({ type }) => FUNCTIONS.has(type),
};
