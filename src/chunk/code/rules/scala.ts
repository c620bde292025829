import type { Node } from "web-tree-sitter";
import { childOfType, found, type Kind, named, type Rule, type Rules, values } from "./rule.ts";

/** A case class often has parameters and no body. */
function template(kind: Kind): Rule {
  return (node) => found(kind, node.childForFieldName("name"), node.childForFieldName("body") ?? lastBracket(node));
}

const lastBracket = (node: Node) => node.childrenForFieldName("class_parameters").at(-1)?.lastChild;

const method: Rule = (node) => {
  const name = node.childForFieldName("name");
  return found(name?.text === "this" ? "constructor" : "function", name, node.childForFieldName("body"));
};

const value = values("variable", (node) => {
  const pattern = node.childForFieldName("pattern");
  const names =
    pattern?.type === "identifiers" || pattern?.type === "tuple_pattern" ? pattern.namedChildren : [pattern];
  return names.flatMap((name) => (name?.type === "identifier" ? name : []));
});

const parameter: Rule = (node) => {
  const type = node.parent?.parent;
  const isField = childOfType(node, "val", "var") || childOfType(type, "case") || type?.type === "full_enum_case";
  return isField ? found("field", node.childForFieldName("name")) : [];
};

export const scala: Rules = {
  definitions: {
    class_definition: template("class"),
    object_definition: template("class"),
    package_object: named("module"),
    trait_definition: template("trait"),
    enum_definition: template("enum"),
    type_definition: named("type"),
    function_definition: method,
    function_declaration: method,
    given_definition: named("variable"),
    val_definition: value,
    var_definition: value,
    val_declaration: values("variable"),
    var_declaration: values("variable"),
    class_parameter: parameter,
    simple_enum_case: values("variant"),
    full_enum_case: values("variant"),
  },
  leads: ["comment", "block_comment"],
  closures: ["lambda_expression", "block", "indented_block", "case_block"],
};
