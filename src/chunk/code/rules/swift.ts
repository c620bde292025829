import { dottedName, found, type Kind, keyword, named, type Rule, type Rules, values } from "./rule.ts";

const TYPE_KINDS: Record<string, Kind> = { struct: "struct", enum: "enum", extension: "extension" };

const property: Rule = (node, local) => {
  const name = local ? null : node.childForFieldName("name")?.childForFieldName("bound_identifier");
  return name ? found("property", name, node.childForFieldName("computed_value")) : [];
};

export const swift: Rules = {
  definitions: {
    class_declaration: (node) => {
      const kind = TYPE_KINDS[node.childForFieldName("declaration_kind")?.type ?? ""] ?? "class";
      const name = node.childForFieldName("name");
      const dotted = name && { text: dottedName(name.text), startIndex: name.startIndex };
      return found(kind, dotted, node.childForFieldName("body"));
    },
    protocol_declaration: named("interface"),
    typealias_declaration: named("type"),
    associatedtype_declaration: named("type"),
    function_declaration: named("function"),
    protocol_function_declaration: named("method"),
    init_declaration: keyword("constructor", "init", "function_body"),
    deinit_declaration: keyword("method", "deinit", "function_body"),
    subscript_declaration: keyword("method", "subscript", "computed_property"),
    property_declaration: property,
    protocol_property_declaration: property,
    enum_entry: values("variant"),
  },
  leads: ["comment", "multiline_comment"],
  closures: ["lambda_literal", "computed_property", "willset_didset_block"],
};
