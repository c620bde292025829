/** Elixir's grammar sees `alias`, `def` and patterns as plain calls and operators. */
import { type Dialect, type Header, type Source, textOf } from "../source.ts";
import { type Expression, lastName, member } from "../syntax/expression.ts";
import { valueFrom } from "../syntax/expressions.ts";
import type { NameRole } from "../syntax/roles.ts";
import { ancestor, child, descendants, field, partsOf, type Syntax, words } from "../syntax/tree.ts";

const DEFINING = /^def(?:p|n|np|macrop?|guardp?|delegate)?$/;
const IN_PATTERNS = words("tuple list map map_content keywords pair arguments bitstring");

const targetOf = (source: Source, node: Syntax | undefined) =>
  node?.type === "call" ? textOf(source, field(node, "target")) : "";
const operatorOf = (source: Source, node: Syntax | undefined) =>
  node?.type === "binary_operator" ? source.text.slice(node.children[0]?.end, node.children.at(-1)?.start).trim() : "";

/** Each part of `A.B` is noted as meaning the module up to it. */
function aliasAt(source: Source, header: Header, alias: Syntax, prefix?: Expression): Expression | undefined {
  let value = prefix;
  for (const { 0: name, index } of textOf(source, alias).matchAll(/\w+/g)) {
    value = value ? member(value, name) : { op: "name", name, at: alias.start, space: "any" };
    header.written.set(alias.start + index, value);
  }
  return value;
}

function directive(statement: Syntax, source: Source, header: Header): void {
  const word = targetOf(source, statement);
  const [path, options] = ["alias", "import", "require"].includes(word) ? partsOf(child(statement, "arguments")) : [];
  if (!path) return;
  const [left, right] = path.type === "dot" ? partsOf(path) : [];
  const prefix = left && (left.type === "alias" ? aliasAt(source, header, left) : valueFrom(source, left));
  const renamed = options && descendants(options).find(({ type }) => type === "alias");
  for (const alias of right?.type === "tuple" ? partsOf(right) : [right ?? path]) {
    const value = aliasAt(source, header, alias, prefix);
    if (!value) continue;
    if (renamed) header.written.set(renamed.start, value);
    const name = word === "import" ? "*" : renamed ? textOf(source, renamed) : word === "alias" && lastName(value);
    if (name) header.imports.push({ name, value, statement });
  }
}

function isInPattern(source: Source, name: Syntax): boolean {
  for (let node = name; node.parent; node = node.parent) {
    const { parent } = node;
    const operator = operatorOf(source, parent);
    if (node.field === "left" && (parent.type === "stab_clause" || operator === "=" || operator === "<-")) return true;
    if (parent.type === "call" && node.type === "arguments") {
      const head = operatorOf(source, parent.parent) === "when" ? parent.parent : parent;
      return head?.parent?.children[0] === head && DEFINING.test(targetOf(source, head?.parent?.parent));
    }
    const isPart =
      ["=", "|", "<>"].includes(operator) || (node.field === "left" && ["when", "\\\\", "::"].includes(operator));
    if (!isPart && !IN_PATTERNS.has(parent.type)) return false;
  }
  return false;
}

function roleOf(node: Syntax, source: Source): NameRole | undefined {
  const holder = node.parent;
  if (holder?.type === "dot" && node.field === "right") return undefined;
  const isTyped = ancestor(node, (around) =>
    /^@(?:spec|typep?|opaque|callback)\b/.test(source.text.slice(around.start, around.start + 10)),
  );
  if (isTyped) return "type";
  if (source.text[node.start - 1] === "@") return "read";
  const operator = operatorOf(source, holder);
  const isCaptured = operator === "/" && node.field === "left" && source.text[node.start - 1] === "&";
  if (isCaptured || (operator === "|>" && node.field === "right")) return "call";
  return node.type === "identifier" && node.field !== "target" && isInPattern(source, node) ? "binding" : undefined;
}

export const elixir: Dialect = {
  family: "elixir",
  reach: "namespace",
  spaces: ["call"],
  self: ["__MODULE__"],
  statements: { call: directive },
  roleOf,
  isScope: (node, source) =>
    node.type === "stab_clause" || node.type === "do_block" || DEFINING.test(targetOf(source, node)),
};
