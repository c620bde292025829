import type { Node } from "web-tree-sitter";
import { type Found, found, type Name, named, type Rule, type Rules, values } from "./rule.ts";
import { closeGaps } from "./typescript-gaps.ts";

const FUNCTIONS = ["arrow_function", "function_expression", "generator_function"];
const TRANSPARENT = ["parenthesized_expression", "as_expression", "satisfies_expression"];

function unquoted(key: Node | null): Name | null {
  return key?.type === "string" ? key.firstNamedChild : key;
}

/** The definition that binding `value` to `name` makes, if the value is a function or a class. */
function bound(name: Name | null, value: Node | null, owner?: string): Found[] | undefined {
  let inner = value;
  while (inner && TRANSPARENT.includes(inner.type)) inner = inner.firstNamedChild;
  if (!inner) return undefined;
  if (inner.type === "class") return found("class", name, inner.childForFieldName("body"), owner);
  return FUNCTIONS.includes(inner.type) ? found("function", name, inner.childForFieldName("body"), owner) : undefined;
}

const variable: Rule = (node, local) => {
  const name = node.childForFieldName("name");
  if (name?.type !== "identifier") return [];
  const value = node.childForFieldName("value");
  const definition = bound(name, value);
  if (definition || local) return definition ?? [];
  return value?.text.startsWith("require(") ? [] : found("variable", name);
};

const field: Rule = (node) => {
  const name = unquoted(node.childForFieldName("name") ?? node.childForFieldName("property"));
  return bound(name, node.childForFieldName("value")) ?? found("field", name);
};

/** `a.b = function`, `A.prototype.b = …`, `exports.b = …` */
const assignment: Rule = (node, local) => {
  const left = node.childForFieldName("left");
  let value = node.childForFieldName("right");
  if (left?.type === "identifier") return bound(left, value) ?? [];
  if (left?.type !== "member_expression" || !/^[\w$.]{1,200}$/.test(left.text)) return [];
  if (left.text === "module.exports") return bound(value?.childForFieldName("name") ?? null, value) ?? [];
  const path = left.text.split(".").slice(0, -1);
  const owner = path.filter((part) => !["module", "exports", "prototype", "this"].includes(part)).join(".");
  const name = left.childForFieldName("property");
  // In `a.b = a.c = function`, the innermost assignment holds the body.
  const chained = value?.type === "assignment_expression";
  if (chained) value = value?.childForFieldName("right") ?? null;
  const definition = bound(name, value, owner)?.map((one) => (chained ? { ...one, body: null } : one));
  return definition ?? (!local && path.at(-1) === "exports" ? found("variable", name) : []);
};

const method: Rule = (node) => {
  const name = unquoted(node.childForFieldName("name"));
  return found(name?.text === "constructor" ? "constructor" : "method", name, node.childForFieldName("body"));
};

/** For TypeScript too, whose grammar extends JavaScript's. */
export const javascript: Rules = {
  definitions: {
    function_declaration: named("function"),
    generator_function_declaration: named("function"),
    function_expression: named("function"),
    function_signature: named("function"),
    class_declaration: named("class"),
    abstract_class_declaration: named("class"),
    interface_declaration: named("interface"),
    enum_declaration: named("enum"),
    type_alias_declaration: named("type"),
    internal_module: named("module"),
    method_definition: method,
    method_signature: method,
    abstract_method_signature: method,
    variable_declarator: variable,
    field_definition: field,
    public_field_definition: field,
    property_signature: values("property"),
    enum_body: values("variant", (node) =>
      node.namedChildren.flatMap((part) => (part.type === "comment" ? [] : (part.childForFieldName("name") ?? part))),
    ),
    pair: (node) => bound(unquoted(node.childForFieldName("key")), node.childForFieldName("value")) ?? [],
    assignment_expression: assignment,
  },
  leads: ["comment", "decorator"],
  closures: FUNCTIONS,
  repair: closeGaps,
};
