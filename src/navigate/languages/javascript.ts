/** JavaScript and TypeScript, with ES modules and CommonJS, also in components. */
import { type Dialect, type Header, type Source, textOf, unquoted } from "../source.ts";
import { declaredValue } from "../syntax/declarations.ts";
import { type Expression, lastName, member } from "../syntax/expression.ts";
import { finalName, valueFrom } from "../syntax/expressions.ts";
import { bind, namesBelow } from "../syntax/header.ts";
import { isName } from "../syntax/roles.ts";
import { child, descendants, field, partsOf, type Syntax, words } from "../syntax/tree.ts";
import { findJavaScriptModule } from "./javascript-modules.ts";

function moduleOf(source: Source, node: Syntax | undefined): Expression | undefined {
  const path = field(node, "source");
  return path && { op: "module", path: unquoted(source, path), at: path.start };
}

const local = (source: Source, name: Syntax): Expression => ({
  op: "name",
  name: textOf(source, name),
  at: name.start,
  space: "any",
});

function importStatement(node: Syntax, source: Source, header: Header): void {
  const required = child(node, "import_require_clause");
  const module = moduleOf(source, required ?? node);
  if (!module) return;
  bind(source, header, node, required?.children[0], module);
  for (const part of partsOf(child(node, "import_clause"))) {
    if (isName(part)) bind(source, header, node, part, member(module, "default"));
    else if (part.type === "namespace_import") bind(source, header, node, part.children[0], module);
    for (const specifier of part.type === "named_imports" ? partsOf(part) : []) {
      const name = field(specifier, "name");
      const value = member(module, textOf(source, name));
      if (name) header.written.set(name.start, value);
      bind(source, header, node, field(specifier, "alias") ?? name, value);
    }
  }
}

/** The names that a pattern, or a plain name, declares. */
function boundNames(pattern: Syntax | undefined): Syntax[] {
  const all = pattern ? descendants(pattern, (node) => node.field !== "right") : [];
  return all.filter((node) => isName(node) && node.field !== "key" && node.field !== "right");
}

function declaredNames(declaration: Syntax | undefined): Syntax[] {
  if (declaration?.type === "ambient_declaration") return declaredNames(declaration.children[0]);
  if (declaration?.type === "import_alias") return declaration.children.slice(0, 1);
  const name = field(declaration, "name");
  return name ? namesBelow(name).slice(0, 1) : partsOf(declaration).flatMap((part) => boundNames(field(part, "name")));
}

function exportStatement(statement: Syntax, source: Source, header: Header): void {
  if (statement.parent !== source.root) return;
  const give = (name: string, value: Expression) => header.exports.push({ name, value, statement });
  const module = moduleOf(source, statement);
  const [clause, whole] = [child(statement, "export_clause"), child(statement, "namespace_export")];
  for (const specifier of partsOf(clause)) {
    const [name, alias = name] = partsOf(specifier);
    if (!name || !alias) continue;
    const value = module ? member(module, textOf(source, name)) : local(source, name);
    header.written.set(name.start, value).set(alias.start, value);
    give(textOf(source, alias), value);
  }
  if (module && whole?.children[0]) header.written.set(whole.children[0].start, module);
  if (module && !clause) give(whole ? textOf(source, whole.children[0]) : "*", module);
  const subject = partsOf(statement).at(-1);
  if (module || clause || !subject) return;
  const sign = /(default|=)\s*$/.exec(
    source.text.slice(Math.max(statement.start, subject.start - 20), subject.start),
  )?.[1];
  const names = subject.field === "declaration" ? declaredNames(subject) : [];
  for (const name of names) give(sign ?? textOf(source, name), local(source, name));
  const ownName = field(subject, "name");
  if (sign && names.length === 0)
    give(sign, ownName ? { op: "declared", node: ownName } : valueFrom(source, subject, "any"));
}

const comesFromModule = (value: Expression): boolean =>
  value.op === "module" || (value.op === "member" && comesFromModule(value.of));

/** `const { a, b: c } = require("./d")`, and the same with `await import`. */
function requirement(node: Syntax, source: Source, header: Header): void {
  const value = field(node, "value");
  if (!value || !/^(?:require|await import)\(/.test(source.text.slice(value.start, value.start + 13))) return;
  if (!comesFromModule(valueFrom(source, value))) return;
  for (const name of boundNames(field(node, "name"))) {
    const taken = declaredValue(source, name);
    const key = name.parent?.type === "pair_pattern" ? field(name.parent, "key") : undefined;
    if (key) header.written.set(key.start, taken);
    bind(source, header, node, name, taken);
  }
}

/** `module.exports = …` and `exports.a = …` */
function assignment(statement: Syntax, source: Source, header: Header): void {
  const left = field(statement, "left");
  const match =
    left?.type === "member_expression" &&
    /^(?:module\.)?exports(?:\.([\w$]+))?$/.exec(source.text.slice(left.start, Math.min(left.end, left.start + 200)));
  if (!match) return;
  const give = (name: string, value: Expression) => header.exports.push({ name, value, statement });
  let right = field(statement, "right");
  while (right?.type === "assignment_expression") right = field(right, "right");
  const value = valueFrom(source, right, "any");
  const name = finalName(left);
  if (match[1] && name)
    return void give(match[1], lastName(value) === match[1] ? value : { op: "declared", node: name });
  const ownName = field(right, "name");
  if (right?.type !== "object") return void give("=", ownName ? { op: "declared", node: ownName } : value);
  for (const entry of partsOf(right)) {
    const key = isName(entry) ? entry : field(entry, "key", "name");
    const given = isName(entry) ? entry : field(entry, "value");
    if (!key) give("*", valueFrom(source, entry.children[0]));
    else give(textOf(source, key), finalName(given) ? valueFrom(source, given, "any") : { op: "declared", node: key });
  }
}

export const javascript: Dialect = {
  family: "javascript",
  reach: "nowhere",
  listsExports: true,
  dynamic: true,
  hoists: true,
  spaces: ["type"],
  self: ["this"],
  super: "super",
  builtins:
    words(`Array ArrayBuffer BigInt Blob Boolean Buffer Date Error File FormData Function Headers Intl JSON Map Math
    Number Object Promise PromiseLike Proxy Reflect RegExp Request Response Set String Symbol TypeError URL URLSearchParams
    Uint8Array WeakMap WeakSet console Awaited Exclude Extract Iterable AsyncIterable NonNullable Omit Partial Pick Readonly
    ReadonlyArray ReadonlyMap ReadonlySet Record Required ReturnType InstanceType Parameters`),
  statements: {
    import_statement: importStatement,
    import_alias: (node, source, header) =>
      bind(source, header, node, node.children[0], valueFrom(source, node.children[1], "any")),
    export_statement: exportStatement,
    variable_declarator: requirement,
    assignment_expression: assignment,
  },
  findModule: findJavaScriptModule,
  roleOf(name, { text }) {
    const holder = name.parent?.type;
    if (holder === "infer_type" && name === name.parent?.children[0]) return "binding";
    // `<div>` is HTML's own, and `for (a of b)` declares nothing.
    if (holder?.startsWith("jsx_") && name.field === "name" && isName(name) && /[a-z]/.test(text[name.start] ?? ""))
      return "label";
    return holder === "for_in_statement" &&
      name.field === "left" &&
      /\(\s*$/.test(text.slice(name.parent?.start, name.start))
      ? "write"
      : undefined;
  },
};
