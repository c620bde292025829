import type { Node } from "web-tree-sitter";
import { found, named, type Rules, values } from "./rule.ts";

/** The `A` of `&'a mut m::A<T>`. */
function implTarget(type: Node | null): Node | null {
  for (let node = type; node; ) {
    const inner = ["type", "name", "trait", "element"].map((field) => node?.childForFieldName(field)).find(Boolean);
    if (!inner) return node;
    node = inner;
  }
  return null;
}

export const rust: Rules = {
  definitions: {
    function_item: named("function"),
    function_signature_item: named("function"),
    struct_item: named("struct"),
    union_item: named("struct"),
    enum_item: named("enum"),
    trait_item: named("trait"),
    type_item: named("type"),
    associated_type: named("type"),
    mod_item: named("module"),
    impl_item: (node) => found("extension", implTarget(node.childForFieldName("type")), node.childForFieldName("body")),
    macro_definition: (node) => found("macro", node.childForFieldName("name"), node.child(2)),
    const_item: named("constant"),
    static_item: named("variable"),
    field_declaration: values("field"),
    enum_variant: values("variant"),
  },
  leads: ["line_comment", "block_comment", "attribute_item"],
  closures: ["closure_expression"],
};
