import { named, type Rule, type Rules, values } from "./rule.ts";

const fields: Rule = values("field", (node) =>
  node.childrenForFieldName("declarator").flatMap((declarator) => declarator.childForFieldName("name") ?? []),
);

export const java: Rules = {
  definitions: {
    class_declaration: named("class"),
    record_declaration: named("class"),
    interface_declaration: named("interface"),
    annotation_type_declaration: named("interface"),
    enum_declaration: named("enum"),
    method_declaration: named("method"),
    annotation_type_element_declaration: named("method"),
    constructor_declaration: named("constructor"),
    compact_constructor_declaration: named("constructor"),
    field_declaration: fields,
    constant_declaration: fields,
    enum_constant: values("variant"),
  },
  leads: ["line_comment", "block_comment"],
  closures: ["lambda_expression"],
};
