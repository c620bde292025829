import { childOfType, found, named, type Rule, type Rules, values } from "./rule.ts";

const property: Rule = (node) => found("property", childOfType(node.childForFieldName("name"), "name"));

export const php: Rules = {
  definitions: {
    function_definition: named("function"),
    method_declaration: named("method"),
    class_declaration: named("class"),
    interface_declaration: named("interface"),
    trait_declaration: named("trait"),
    enum_declaration: named("enum"),
    enum_case: values("variant"),
    const_element: (node) => found("constant", node.firstNamedChild),
    property_element: property,
  },
  leads: ["comment"],
  closures: ["anonymous_function", "arrow_function"],
};
