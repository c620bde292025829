import { dottedName, found, type Kind, named, type Rules, values } from "./rule.ts";

const TYPE_KINDS: Record<string, Kind> = { struct_type: "struct", interface_type: "interface" };

export const go: Rules = {
  definitions: {
    function_declaration: named("function"),
    method_declaration: (node) => {
      const parameters = node.childForFieldName("receiver")?.namedChildren ?? [];
      const receiver = dottedName(parameters.at(-1)?.childForFieldName("type")?.text ?? "");
      return found("method", node.childForFieldName("name"), node.childForFieldName("body"), receiver);
    },
    method_elem: named("method"),
    type_spec: (node) => {
      const type = node.childForFieldName("type");
      const kind = TYPE_KINDS[type?.type ?? ""];
      return found(kind ?? "type", node.childForFieldName("name"), kind && type?.child(1));
    },
    type_alias: named("type"),
    const_spec: values("constant"),
    var_spec: values("variable"),
    field_declaration: values("field"),
  },
  leads: ["comment"],
  closures: ["func_literal"],
};
