import { flattenConditions } from "./directives.ts";
import { childOfType, found, named, type Rule, type Rules, values } from "./rule.ts";

const fields = values("field", (node) => {
  const declarators = childOfType(node, "variable_declaration")?.namedChildren ?? [];
  return declarators.flatMap((part) => (part.type === "variable_declarator" && part.childForFieldName("name")) || []);
});

const operator: Rule = (node) => {
  const word = childOfType(node, "operator");
  const sign = node.childForFieldName("operator")?.text ?? ` ${node.childForFieldName("type")?.text}`;
  const name = word && { text: `operator${sign}`, startIndex: word.startIndex };
  return found("method", name, node.childForFieldName("body"));
};

export const csharp: Rules = {
  definitions: {
    class_declaration: named("class"),
    record_declaration: named("class"),
    struct_declaration: named("struct"),
    interface_declaration: named("interface"),
    enum_declaration: named("enum"),
    delegate_declaration: named("type"),
    method_declaration: named("method"),
    local_function_statement: named("function"),
    constructor_declaration: named("constructor"),
    destructor_declaration: named("method"),
    operator_declaration: operator,
    conversion_operator_declaration: operator,
    indexer_declaration: (node) => found("property", childOfType(node, "this")),
    property_declaration: values("property"),
    event_declaration: values("property"),
    field_declaration: fields,
    event_field_declaration: fields,
    enum_member_declaration: values("variant"),
  },
  leads: ["comment"],
  closures: ["lambda_expression", "accessor_list"],
  prepare: flattenConditions,
};
