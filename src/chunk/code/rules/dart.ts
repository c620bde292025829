import type { Node } from "web-tree-sitter";
import { childOfType, type Found, found, type Kind, named, type Rule, type Rules, values } from "./rule.ts";

/** The grammar puts a function's body beside its signature, not inside it. */
function withBody(kind: Kind, name: Node | null | undefined, signature: Node): Found[] {
  const next = (signature.parent?.type === "method_signature" ? signature.parent : signature).nextNamedSibling;
  const body = next?.type === "function_body" ? next : undefined;
  return found(kind, name, body).map((one) => ({ ...one, end: body?.endIndex }));
}

const callable: Rule = (node) => withBody("function", node.childForFieldName("name"), node);

/** `Point(…)`, or the `origin` of `Point.origin(…)` */
const initializer: Rule = (node) => {
  const names = node.children.filter(({ type }) => type === "identifier");
  return withBody("constructor", names[1] ?? names[0], node);
};

const variable = values("variable", (node) => node.namedChildren.slice(0, 1));

export const dart: Rules = {
  definitions: {
    class_definition: named("class"),
    mixin_declaration: (node) => found("trait", childOfType(node, "identifier"), childOfType(node, "class_body")),
    extension_type_declaration: named("class"),
    extension_declaration: (node) =>
      found("extension", node.childForFieldName("class"), node.childForFieldName("body")),
    enum_declaration: named("enum"),
    enum_constant: values("variant"),
    type_alias: (node) => {
      const names = node.children.filter(({ type }) => type === "type_identifier");
      return found("type", childOfType(node, "=") ? names[0] : names.at(-1));
    },
    function_signature: callable,
    getter_signature: callable,
    setter_signature: callable,
    operator_signature: (node) => withBody("method", childOfType(node, "operator"), node),
    constructor_signature: initializer,
    constant_constructor_signature: initializer,
    factory_constructor_signature: initializer,
    redirecting_factory_constructor_signature: initializer,
    static_final_declaration: variable,
    initialized_identifier: variable,
  },
  leads: ["comment", "documentation_comment", "annotation"],
  closures: ["function_expression"],
};
