import { found, named, type Rules, values } from "./rule.ts";

export const python: Rules = {
  definitions: {
    function_definition: (node) => {
      const body = node.childForFieldName("body");
      return found("function", node.childForFieldName("name"), body?.text === "..." ? null : body);
    },
    class_definition: named("class"),
    type_alias_statement: (node) => found("type", node.childForFieldName("left")?.descendantsOfType("identifier")[0]),
    assignment: values("variable", (node) => {
      const left = node.childForFieldName("left");
      const targets = left?.type.includes("pattern") ? left.namedChildren : [left];
      return targets.flatMap((target) => (target?.type === "identifier" ? target : []));
    }),
  },
  leads: ["comment", "decorator"],
  closures: [],
};
