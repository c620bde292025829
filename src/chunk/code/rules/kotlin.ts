import { childOfType, found, keyword, type Rule, type Rules } from "./rule.ts";

const type: Rule = (node) => {
  const body = childOfType(node, "class_body", "enum_class_body");
  const kind = childOfType(node, "interface") ? "interface" : body?.type === "enum_class_body" ? "enum" : "class";
  return found(kind, node.childForFieldName("name"), body ?? childOfType(node, "primary_constructor")?.lastChild);
};

export const kotlin: Rules = {
  definitions: {
    class_declaration: type,
    object_declaration: type,
    function_declaration: (node) =>
      found("function", node.childForFieldName("name"), childOfType(node, "function_body")),
    secondary_constructor: keyword("constructor", "constructor", "block"),
    type_alias: (node) => found("type", childOfType(node, "identifier")),
    property_declaration: (node, local) =>
      local ? [] : found("property", childOfType(childOfType(node, "variable_declaration"), "identifier")),
    class_parameter: (node) =>
      childOfType(node, "val", "var") ? found("property", childOfType(node, "identifier")) : [],
    enum_entry: (node) => found("variant", childOfType(node, "identifier")),
  },
  leads: ["line_comment", "block_comment"],
  closures: ["lambda_literal", "anonymous_initializer", "getter", "setter"],
};
