/** A file's imports, exports and namespaces, read once from its tree. */
import { type Header, perSource, type Source, textOf } from "../source.ts";
import { type Expression, member } from "./expression.ts";
import { isName } from "./roles.ts";
import { descendants, field, type Syntax, words } from "./tree.ts";

const NAMESPACES = words(`package_declaration package_header package_clause namespace_declaration namespace_definition
  file_scoped_namespace_declaration`);

export const headerOf = perSource((source) => {
  const header: Header = { imports: [], exports: [], written: new Map() };
  const namespaces: { name: Syntax; end: number }[] = [];
  const { statements = {} } = source.dialect;
  for (const node of descendants(source.root)) {
    if (Object.hasOwn(statements, node.type)) statements[node.type]?.(node, source, header);
    const name =
      NAMESPACES.has(node.type) &&
      (field(node, "name") ?? node.children.find(({ type }) => type.endsWith("identifier")));
    if (name) namespaces.push({ name, end: field(node, "body") ? node.end : source.text.length });
  }
  return { ...header, namespaces, importsByName: Map.groupBy(header.imports, ({ name }) => name) };
});

/** "a.b" inside `package a.b` or `namespace a::b`. */
export function namespaceAt(source: Source, offset: number): string {
  const around = headerOf(source).namespaces.filter(({ name, end }) => name.start <= offset && offset < end);
  return around.map(({ name }) => textOf(source, name).replace(/\s*(?:::|\\)\s*/g, ".")).join(".");
}

export function namesBelow(node: Syntax | undefined): Syntax[] {
  return node ? descendants(node, ({ type }) => !type.startsWith("type_argument")).filter(isName) : [];
}

/** `from` followed by these names, each of which is noted as meaning the path up to it. */
export function pathThrough(source: Source, header: Header, from: Expression, names: Syntax[]): Expression {
  let value = from;
  for (const name of names) {
    value = member(value, textOf(source, name));
    header.written.set(name.start, value);
  }
  return value;
}

/** Imports `value` under the name written at a node. */
export function bind(
  source: Source,
  header: Header,
  statement: Syntax,
  name: Syntax | undefined,
  value: Expression,
): void {
  if (!name) return;
  header.written.set(name.start, value);
  header.imports.push({ name: textOf(source, name), value, statement });
}
