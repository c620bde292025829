import { found, named, type Rules } from "./rule.ts";

export const bash: Rules = {
  definitions: {
    function_definition: named("function"),
    variable_assignment: (node, local) => {
      const name = local ? null : node.childForFieldName("name");
      return name?.type === "variable_name" ? found("variable", name) : [];
    },
  },
  leads: ["comment"],
  closures: [],
};
