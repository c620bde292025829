import { childOfType, found, type Kind, named, type Rule, type Rules } from "./rule.ts";

const CONTAINERS: Record<string, Kind> = {
  struct_declaration: "struct",
  union_declaration: "struct",
  opaque_declaration: "struct",
  enum_declaration: "enum",
  error_set_declaration: "enum",
};

/** `const a = @import("a.zig")` and `const B = a.B` bring a name in, and define nothing. */
export function isZigImport(name: string, value: string): boolean {
  return /^@import\("[^"]*"\)[\w.]*$/.test(value) || (/^[\w.]+$/.test(value) && value.endsWith(`.${name}`));
}

/** The grammar takes an assignment for a declaration too. */
const declaration: Rule = (node, local) => {
  const keyword = childOfType(node, "const", "var");
  const [name, value] = [keyword?.nextNamedSibling, node.lastNamedChild];
  if (!name || !value) return [];
  const container = CONTAINERS[value.type];
  if (container) return found(container, name, childOfType(value, "{"));
  return local || isZigImport(name.text, value.text)
    ? []
    : found(keyword?.type === "const" ? "constant" : "variable", name);
};

export const zig: Rules = {
  definitions: {
    variable_declaration: declaration,
    function_declaration: named("function"),
    container_field: (node) =>
      found(node.parent?.type === "enum_declaration" ? "variant" : "field", node.childForFieldName("name")),
  },
  leads: ["comment"],
  closures: ["test_declaration", "comptime_declaration"],
};
